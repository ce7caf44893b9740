// Compiled by values-types.slow.test.js, and never run.
import winston from 'winston';
import { compile } from '../../../src/index.js';

type Json = string | number | Json[] | { [key: string]: Json };
interface Tree {
  name: string;
  children: Tree[];
  next?: Tree;
}

const { maskValue } = compile(['a']);

winston.format((info) => maskValue(info));
export const json: Json = maskValue({} as Json);
export const tree: Tree = maskValue({} as Tree);
export const error: Error = maskValue(new Error('x'));
export const record: Record<string, unknown> = maskValue({} as Record<string, unknown>);
export const pair: [string, number | string] = maskValue(['a', 1] as [string, number]);
export const body: string | null = maskValue(new Request('x')).body;
export const placeholder: string = maskValue(Promise.resolve(1));
// @ts-expect-error A number may become a string.
export const pin: number = maskValue({ pin: 1 }).pin;
