// Everything that the command says on stderr goes through here.
import fs from 'node:fs';
import { flagOf } from '../core/options/kinds.js';
import { printable } from '../core/text/printable.js';
import { writeAll } from '../node/files/output.js';

const given: Set<string> = new Set();
let beforeLine: (() => void) | undefined;
let conceal = (message: string): string => message;

/** Lets a progress bar clear itself away before each line. */
export function onLine(clear: (() => void) | undefined): void {
  beforeLine = clear;
}

/** Sets how secrets are taken out of messages, which may quote a path that holds one. */
export function concealWith(hide: (message: string) => string): void {
  conceal = hide;
}

/** The library's messages speak of options. */
export const withFlags = (message: string): string =>
  message.replace(/the option "(\w+)"(?: as "([^"]*)")?/g, (_, name, value) => [flagOf(name), value].join(' ').trim());

export function say(message: string): void {
  beforeLine?.();
  try {
    writeAll('(standard error)', 2, Buffer.from(`maskpipe: ${printable(conceal(withFlags(message)))}\n`));
  } catch {
    // With stderr closed there is nobody to tell, and the exit code still says how the run went.
  }
}

/** Each warning is given once, though every thread and file may come upon its cause. */
export function warn(message: string): void {
  if (given.has(message)) return;
  given.add(message);
  say(`warning: ${message}`);
}

/** Those that bear on every file of the run, and so go into the sidecar. */
export const runWarnings: string[] = [];

export const warningsGiven = (): number => given.size;

/** It looks at the device first, so that a run in a pipe never loads the tty module. */
export function isTerminal(stream: 'stdin' | 'stdout' | 'stderr'): boolean {
  return fs.fstatSync({ stdin: 0, stdout: 1, stderr: 2 }[stream]).isCharacterDevice() && process[stream].isTTY === true;
}

export function usesColour(stream: 'stdout' | 'stderr'): boolean {
  return isTerminal(stream) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}
