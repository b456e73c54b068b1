const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Style = keyof typeof STYLES;
export type Paint = (style: Style, text: string) => string;

export const noColour: Paint = (_, text) => text;

export function painterFor(stream: NodeJS.WriteStream): Paint {
  const hasColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return hasColour ? (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m` : noColour;
}

/** Shows control and direction characters as escapes, so that text from a file cannot steer the terminal. */
export function plain(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\p{Cs}\u2028\u2029\uFFFE\uFFFF]/gu,
    (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export const asText = (lines: string[]): string => `${lines.join('\n')}\n`;
export const asJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
