/** Where two detectors find the same text, the earlier one is reported. */
export const DETECTOR_NAMES = [
  'private-key',
  'jwt',
  'api-key',
  'email',
  'ipv6',
  'ipv4',
  'iban',
  'card',
  'ssn',
  'phone',
  'mac',
  'url-password',
  'credential',
] as const;

export type DetectorName = (typeof DETECTOR_NAMES)[number];
