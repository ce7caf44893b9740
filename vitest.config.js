import path from 'node:path';

const checkedKernel = path.join(import.meta.dirname, 'src/core/kernel/checked.generated.ts');

export default {
  resolve: { alias: { './binary.generated.js': checkedKernel } },
  test: { include: ['test/**/*.test.js'], testTimeout: 120_000 },
};
