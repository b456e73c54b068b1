"""Runs SAM's translator on each line of standard input, and prints one line of JSON for each."""

import json
import logging
import sys
import time

from samtranslator.model.exceptions import InvalidDocumentException
from samtranslator.parser.parser import Parser
from samtranslator.plugins.application.serverless_app_plugin import ServerlessAppPlugin
from samtranslator.translator.translator import Translator

logging.disable(logging.CRITICAL)


class OfflineApplications(ServerlessAppPlugin):
    """SAM's own plug-in asks the Serverless Application Repository for each application that a template names."""

    def on_before_transform_template(self, template_dict):
        pass

    def on_before_transform_resource(self, logical_id, resource_type, resource_properties):
        if resource_type == "AWS::Serverless::Application":
            resource_properties["TemplateUrl"] = "s3://bucket/key"

    def on_after_transform_template(self, template):
        pass


for line in sys.stdin:
    started_at = time.perf_counter()
    try:
        translator = Translator(None, Parser(), plugins=[OfflineApplications()])
        template = translator.translate(json.loads(line), {}, get_managed_policy_map=dict)
        result = f'"template": {json.dumps(template)}'
    except InvalidDocumentException as refusal:
        result = f'"errors": {json.dumps([cause.message for cause in refusal.causes])}'
    print(f'{{"milliseconds": {1000 * (time.perf_counter() - started_at)}, {result}}}')
