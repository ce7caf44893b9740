// Cloudflare's workerd compiles no WebAssembly inside a request, so there the kernel is a module of its own.
import { useKernel } from '../core/kernel/instance.js';
// @ts-expect-error The build writes this file.
import kernel from './kernel.wasm';

useKernel(kernel);

export * from './index.js';
