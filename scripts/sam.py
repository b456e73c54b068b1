"""Runs SAM's translator on each line of standard input, and prints one line of JSON for each."""

import json
import logging
import sys
import time

from samtranslator.model.exceptions import InvalidDocumentException
from samtranslator.parser.parser import Parser
from samtranslator.translator.translator import Translator

logging.disable(logging.CRITICAL)

for line in sys.stdin:
    started_at = time.perf_counter()
    try:
        template = Translator(None, Parser()).translate(json.loads(line), {}, get_managed_policy_map=dict)
        result = f'"template": {json.dumps(template)}'
    except InvalidDocumentException as refusal:
        result = f'"errors": {json.dumps([cause.message for cause in refusal.causes])}'
    print(f'{{"milliseconds": {1000 * (time.perf_counter() - started_at)}, {result}}}')
