// npm run bench [-- SECTION...] [-- --chart]
import { features } from './features.js';
import { small, throughput } from './throughput.js';

const SECTIONS = { throughput, small, features };
const asked = process.argv.slice(2).filter((arg) => arg !== '--chart');
for (const name of asked.length > 0 ? asked : Object.keys(SECTIONS)) await SECTIONS[name]();
