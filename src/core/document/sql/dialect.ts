// Tells a dump, and the program that wrote it, from its first lines.
import { latin1Of } from '../../text/latin1.js';

export type Dialect = 'postgres' | 'mysql' | 'sqlite';

const OPENINGS: readonly (readonly [string, Dialect])[] = [
  ['--\n-- PostgreSQL database ', 'postgres'],
  ['-- MySQL dump ', 'mysql'],
  ['-- MariaDB dump ', 'mysql'],
  ['-- phpMyAdmin SQL Dump', 'mysql'],
  ['/*M!999999', 'mysql'],
  ['/*!999999', 'mysql'],
  ['/*!40', 'mysql'],
  ['PRAGMA foreign_keys=OFF;\n', 'sqlite'],
  ['/* WARNING: Script requires that SQLITE', 'sqlite'],
  ['BEGIN TRANSACTION;\nCREATE TABLE ', 'sqlite'],
];
/** In bytes, with a byte order mark and carriage returns. */
const LONGEST_DUMP_OPENING = 64;

/** The opening has a character for each byte. Returns false if it is no dump's, and undefined until enough has come. */
export function dialectOfDump(opening: string, isLast: boolean): Dialect | false | undefined {
  const text = opening
    .slice(0, LONGEST_DUMP_OPENING)
    .replace(/^\xef(?:$|\xbb(?:$|\xbf))/, '')
    .replace(/\r(?=\n|$)/g, '');
  const dialect = OPENINGS.find(([known]) => text.startsWith(known))?.[1];
  return dialect ?? (!isLast && OPENINGS.some(([known]) => known.startsWith(text)) ? undefined : false);
}

/** Undefined until enough has come. */
export function isDumpOpening(opening: Uint8Array, isLast: boolean): boolean | undefined {
  const dialect = dialectOfDump(latin1Of(opening.subarray(0, LONGEST_DUMP_OPENING)), isLast);
  return dialect === undefined ? undefined : dialect !== false;
}
