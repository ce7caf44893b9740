// The words of the mail format itself. They say nothing about anyone, and readers need them, so a term may equal one.
import { wordSet } from '../../core/text/word-set.js';

export const ADDRESS_FIELDS: ReadonlySet<string> = wordSet(`from sender reply-to to cc bcc return-path delivered-to
  resent-from resent-sender resent-to resent-cc resent-bcc mail-followup-to mail-reply-to errors-to
  disposition-notification-to x-original-to envelope-to`);

export const IDENTIFIER_FIELDS: ReadonlySet<string> = wordSet(
  'message-id in-reply-to references resent-message-id content-id',
);

const OTHER_FIELDS = wordSet(`subject date resent-date received comments keywords mime-version content-type
  content-transfer-encoding content-disposition content-description content-language content-location content-base
  content-length content-md5 content-class dkim-signature authentication-results received-spf list-id list-post
  list-help list-archive list-subscribe list-unsubscribe thread-topic thread-index user-agent x-mailer organization
  importance priority precedence status lines`);

export const isOwnField = (name: string): boolean =>
  OTHER_FIELDS.has(name) || ADDRESS_FIELDS.has(name) || IDENTIFIER_FIELDS.has(name);

const TYPES = new RegExp(
  `^(?:${[
    'inline|attachment|text|multipart|message|application|image|audio|video|font|model',
    'text/(?:plain|html|calendar|csv|xml|css|markdown|enriched|rtf|(?:x-)?vcard|rfc822-headers|x-patch|x-diff)',
    'multipart/(?:mixed|alternative|related|digest|parallel|report|signed|encrypted|appledouble)',
    'message/(?:rfc822|global|news|partial|external-body|delivery-status|disposition-notification)',
    'application/(?:octet-stream|json|xml|pdf|rtf|ics|mbox|msword|(?:x-)?(?:g?zip|tar|xz|bzip2|zstd)|x-zip-compressed)',
    'application/(?:pgp-(?:signature|encrypted|keys)|(?:x-)?pkcs7-(?:signature|mime))',
    'application/vnd\\.(?:ms-(?:excel|powerpoint|tnef)|oasis\\.opendocument\\.(?:text|spreadsheet|presentation))',
    'application/vnd\\.openxmlformats-officedocument\\.(?:wordprocessingml\\.document|spreadsheetml\\.sheet|presentationml\\.presentation)',
    'image/(?:png|jpeg|gif|webp|bmp|tiff|svg\\+xml)',
  ].join('|')})$`,
);

export const isOwnType = (type: string): boolean => TYPES.test(type);

const PARAMETERS = wordSet(`boundary charset name filename format delsp type start method protocol micalg report-type
  smime-type size creation-date modification-date read-date id number total access-type`);

export const isOwnParameter = (name: string): boolean => PARAMETERS.has(name);

const SETTINGS =
  /^(?:format=(?:flowed|fixed)|delsp=(?:yes|no)|method=(?:request|reply|publish|cancel)|micalg=(?:pgp-)?(?:sha-?\d+|md5)|report-type=(?:delivery-status|disposition-notification)|smime-type=(?:enveloped|signed)-data)$/i;

export const isOwnValue = (name: string, value: string): boolean =>
  name === 'type' || name === 'protocol' ? isOwnType(value.toLowerCase()) : SETTINGS.test(`${name}=${value}`);

const FIELD_SETTINGS =
  /^(?:mime-version:1\.0|content-length:\d+|content-transfer-encoding:(?:7bit|8bit|binary|base64|quoted-printable))[ \t]*$/i;

export const isOwnFieldValue = (name: string, value: string): boolean => FIELD_SETTINGS.test(`${name}:${value}`);
