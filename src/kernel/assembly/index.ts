export { endOfCharacter } from './characters';
export { baseOf, isStartEdge, isWordEdge } from './edges';
export { find, forgetRest, holdFrom } from './find';
export { addHit } from './hits';
export { findUnmasked, render, writeHidden } from './render';
export { addCount, count, resolve, takeCounted } from './resolve';
export * from './settings';
export { setUp } from './setup';
export { csiAround, csiEnd } from './window';
