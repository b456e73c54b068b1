import { Progress } from '../../cli/render/progress';

function shown(isTerminal, milliseconds) {
  const written = [];
  const progress = new Progress(
    isTerminal,
    (text) => written.push(text),
    () => milliseconds,
  );
  progress.show('Trial 3');
  progress.clear();
  return written.join('');
}

test('a terminal shows progress after two seconds, and is left clean', () => {
  expect(shown(true, 2500)).toBe('\r\x1b[KTrial 3...\r\x1b[K');
});

test('a short job shows none, and neither does a file', () => {
  expect([shown(true, 1500), shown(false, 2500)]).toEqual(['', '']);
});
