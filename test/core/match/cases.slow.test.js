import { describe } from 'vitest';
import { TUNINGS } from '../../support/maskers.js';
import { testCases } from './run-cases.js';

describe.each(Object.keys(TUNINGS).filter((name) => name !== 'default'))('%s', (name) => testCases(TUNINGS[name]));
