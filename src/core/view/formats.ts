// The formats in which a text may be read.

export const FORMAT_NAMES = ['text', 'json', 'csv'] as const;
export const FORMAT_HELP = 'text, json or csv (default: by extension, else text)';
