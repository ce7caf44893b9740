/** Without brackets a label must hold together by itself, so it is one word. */
export const labelOf = (category: string, hasBrackets: boolean): string =>
  hasBrackets ? category.toUpperCase() : category.toUpperCase().replace(/[^\p{L}\p{M}\p{N}_]+/gu, '_');

export const labelMask = (category: string, hasBrackets: boolean): string =>
  hasBrackets ? `[${labelOf(category, true)}]` : labelOf(category, false);
