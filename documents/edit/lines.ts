import type { Span } from './outline';

/** Text that takes the place of a span. */
export interface Splice extends Span {
  text: string;
}

export const insertion = (offset: number, text: string): Splice => ({ start: offset, end: offset, text });

export const lineStart = (text: string, offset: number): number =>
  offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;

/** The offset after the line's break. */
export const nextLine = (text: string, offset: number): number => text.indexOf('\n', offset) + 1 || text.length;

export const leadOf = (text: string, offset: number): string => text.slice(lineStart(text, offset), offset);

export const startsLine = (text: string, offset: number): boolean => leadOf(text, offset).trim() === '';

export const indentAt = (text: string, offset: number): string => /^[ \t]*/.exec(leadOf(text, offset))?.[0] ?? '';

export const holds = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

export const columnOf = (text: string, offset: number): number => offset - lineStart(text, offset);

export const linesAt = (indent: string, lines: string[]): string => lines.map((line) => `${indent}${line}\n`).join('');
