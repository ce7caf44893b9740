import { TUNINGS } from '../../support/maskers.js';
import { testCases } from './run-cases.js';

testCases(TUNINGS.default);
