export default { test: { include: ['test/**/*.test.js'], testTimeout: 120_000 } };
