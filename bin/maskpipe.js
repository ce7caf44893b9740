#!/usr/bin/env node
// Only a command that has come to its end may say otherwise.
process.exitCode = 2;
require('../dist/cli.cjs')
  .main(process.argv.slice(2))
  .then((code) => {
    process.exitCode = code;
  });
