// ISO-2022-JP and -KR hold the characters of EUC-JP and EUC-KR, with shifts in place of the high bit.
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: the shifts are controls

const flipped = (text: string): string =>
  text.replace(/[!-~\xa1-\xfe]/g, (byte) => String.fromCharCode(byte.charCodeAt(0) ^ 0x80));

export const SHIFTS_TO_JAPANESE: RegExp = /\x1b\$[@B]/;

/** Undefined if it shifts to a set that EUC-JP lacks. */
export function jisToEuc(jis: string): string | undefined {
  const euc = jis.replace(/\x1b(\$[@B]|\$\(D|\([BJI])([^\x1b]*)/g, (_, set: string, run: string) => {
    if (set === '(I') return flipped(run).replace(/[\xa1-\xdf]/g, '\x8e$&');
    if (set === '$(D') return flipped(run).replace(/[\xa1-\xfe]{2}/g, '\x8f$&');
    return set[0] === '$' ? flipped(run) : run;
  });
  return /\x1b[$.]/.test(euc) ? undefined : euc;
}

export const eucToJis = (euc: string): string =>
  euc.replace(/((?:\x8e.)+)|((?:\x8f..)+)|(?:[\xa1-\xfe].)+/g, (run, kana, extended) => {
    const set = kana ? '(I' : extended ? '$(D' : '$B';
    return `\x1b${set}${flipped(run.replace(/[\x8e\x8f]/g, ''))}\x1b(B`;
  });

const KOREAN = '\x1b$)C';

export const koreanToEuc = (text: string): string =>
  text.replaceAll(KOREAN, '').replace(/\x0e([^\x0f\n]*)|\x0f/g, (_, run = '') => flipped(run));

export const eucToKorean = (euc: string): string | undefined =>
  /[\x80-\xa0]/.test(euc) ? undefined : KOREAN + euc.replace(/[\xa1-\xfe]+/g, (run) => `\x0e${flipped(run)}\x0f`);
