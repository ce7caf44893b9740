// What some languages join to a name. Each list has a space after each word. The kernel imports this file too.

export const ARABIC_PREFIXES: string = 'و ف ب ل ك ک وب ول وك وک فب فل فك ';
export const HEBREW_PREFIXES: string =
  'ו ה ב כ ל מ ש וה וב וכ ול ומ וש שה שב שכ של שמ מה כש מש ומה שמה וכש ושה ושב ושל ושמ כשה כשב כשל לכש ';
export const ETHIOPIC_PREFIXES: string = 'የ በ ለ ከ ን ብ ስለ ወደ እንደ እስከ ';
export const TIBETAN_SUFFIXES: string = 'ས ར འི འོ འུ འམ འང འིས འིའོ ';
