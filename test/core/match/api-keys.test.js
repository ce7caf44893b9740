import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { BY_MARK, BY_PREFIX } from '../../../src/core/match/detect/issuers.js';
import { compile } from '../../../src/index.js';
import { scanInChunks } from '../../support/maskers.js';

const [DIGITS, SMALL] = ['0123456789', 'abcdefghijklmnopqrstuvwxyz'];
const BASE62 = DIGITS + SMALL + SMALL.toUpperCase();
const ALPHABETS = {
  d: DIGITS,
  h: `${DIGITS}abcdef`,
  l: DIGITS + SMALL,
  U: DIGITS + SMALL.toUpperCase(),
  a: BASE62,
  u: `${BASE62}-_`,
  b: `${BASE62}+/`,
};
const UUID = '{h8}-{h4}-{h4}-{h4}-{h12}';

/** `{h32}` stands for 32 random characters of the alphabet `h`. */
const keyLike = (template) =>
  template.replace(/\{(\w)(\d+)\}/g, (_, name, length, at) => {
    const bytes = createHash('shake256', { outputLength: Number(length) })
      .update(template + at)
      .digest();
    return Array.from(bytes, (byte) => ALPHABETS[name][byte % ALPHABETS[name].length]).join('');
  });

const TEMPLATES = {
  'Alibaba Cloud': 'LTAI{a20}',
  AWS: 'ASIA{U16} ABSK{b127}= bedrock-api-key-{b300} da2-{l26}',
  Cloudflare: 'cfut_{a48} v1.0-{h24}-{h146}',
  DigitalOcean: 'dop_v1_{h64}',
  'Fly.io': 'fo1_{u43} fm2_{b402}==',
  Google: 'AIza{u35} GOCSPX-{u28} ya29.{u120}',
  Heroku: 'HRKU-AA{u58}',
  Netlify: 'nfp_{a36}',
  OpenShift: 'sha256~{u43}',
  Render: 'rnd_{a28}',
  Scalingo: 'tk-us-{u48}',
  'Tencent Cloud': 'AKID{a32}',
  Vercel: 'vcp_{a56}',
  Atlassian: 'ATATT3{u177}={U8}',
  Bitbucket: 'ATBB{a32}',
  Buildkite: 'bkua_{h40}',
  CircleCI: 'CCIPAT_{a22}_{h40}',
  Clojars: 'CLOJARS_{h60}',
  'crates.io': 'cio{a32}',
  Docker: 'dckr_pat_{u27}',
  GitHub: 'gho_{a36} github_pat_{a22}_{a59}',
  GitLab: 'glrt-{u20}',
  Harness: 'pat.{u22}.{h24}.{a20}',
  Infracost: 'ico-{a32}',
  JFrog: 'AKCp{a69} cmVmd{a59}',
  npm: 'npm_{a36}',
  NuGet: 'oy2{l43}',
  'Octopus Deploy': 'API-{U26}',
  Postman: 'PMAK-{h24}-{h34}',
  Pulumi: 'pul-{h40}',
  PyPI: 'pypi-AgE{u150}',
  ReadMe: 'rdme_{l70}',
  RubyGems: 'rubygems_{h48}',
  SonarQube: 'squ_{h40}',
  Sourcegraph: 'sgp_{h16}_{h40} slk_{h64}',
  '1Password': 'ops_eyJ{b300} A3-{U6}-{U6}-{U5}-{U5}-{U5}-{U5}',
  age: 'AGE-SECRET-KEY-1{U58}',
  'Defined Networking': 'dnkey-{U26}-{U52}',
  Doppler: 'dp.pt.{a43} dp.st.dev.{a43}',
  'HashiCorp Vault': 'hvs.{u95} hvs.{a24}',
  Tailscale: 'tskey-auth-{a12}-{a32}',
  Databricks: 'dapi{h32} dapi{h32}-2',
  Dynatrace: 'dt0c01.{U24}.{U64}',
  Grafana: 'glc_{b119}= glsa_{a32}_{h8} eyJrIjoi{a80}',
  'New Relic': 'NRAK-{U27}',
  PlanetScale: 'pscale_pw_{u43}',
  PostHog: 'phx_{a43}',
  Prefect: 'pnu_{a36}',
  Sentry: 'sntryu_{h64} sntrys_eyJ{b120}=_{b43}',
  Supabase: 'sbp_{h40} sb_secret_{u31}',
  Ubidots: 'BBFF-{a30}',
  Cerebras: 'csk-{l48}',
  Fireworks: 'fw_{a24}',
  Groq: 'gsk_{a52}',
  'Hugging Face': 'hf_{a34}',
  LangSmith: 'lsv2_pt_{h32}_{h10}',
  'OpenAI, Anthropic, OpenRouter': 'sk-{a48} sk-ant-api03-{u95} sk-or-v1-{h64}',
  Perplexity: 'pplx-{a48}',
  Pinecone: 'pcsk_{a6}_{a63}',
  Replicate: 'r8_{a37}',
  xAI: 'xai-{a80}',
  Braintree: ['access_token', 'production', '{l16}', '{h32}'].join('$'),
  Duffel: 'duffel_live_{u43}',
  EasyPost: 'EZAK{a54}',
  Flexport: 'shltm_{u40}',
  Flutterwave: 'FLWSECK_TEST-{h32}-X',
  Plaid: `access-sandbox-${UUID}`,
  Shippo: 'shippo_live_{h40}',
  Shopify: 'shpat_{h32}',
  Square: 'sq0csp-{u43} EAAA{u60}',
  Stripe: 'rk_live_{a99} whsec_{a32}',
  Brevo: 'xkeysib-{h64}-{a16}',
  Mailgun: 'key-{h32}',
  Resend: 're_{a8}_{a24}',
  SendGrid: 'SG.{u22}.{u43}',
  Twilio: 'SK{h32}',
  Adobe: 'p8e-{a32}',
  Contentful: 'CFPAT-{u43}',
  Dropbox: 'sl.{u135} sl.u.{u1200}',
  Figma: 'figd_{u40}',
  'Frame.io': 'fio-u-{u64}',
  Linear: 'lin_api_{a40}',
  Mapbox: 'sk.eyJ{a80}.{u22}',
  Meta: 'EAAM{a180}',
  Notion: 'ntn_{d11}{a35} secret_{a43}',
  Pinterest: 'pina_{U90}',
  SettleMint: 'sm_pat_{a16}',
  Typeform: 'tfp_{a44}_{a14}',
  DingTalk: 'oapi.dingtalk.com/robot/send?access_token={h64}',
  Discord:
    'discord.com/api/webhooks/{d19}/{u68} discordapp.com/api/v10/webhooks/{d18}/{u68} M{a25}.{u6}.{u38} N{a23}.{u6}.{u27}',
  Feishu: `open.feishu.cn/open-apis/bot/v2/hook/${UUID}`,
  'Google Chat': 'chat.googleapis.com/v1/spaces/{u11}/messages?key=AIza{u35}&token={u43}%3D',
  'Microsoft Teams': `webhook.office.com/webhookb2/${UUID}@${UUID}/IncomingWebhook/{h32}/${UUID}/V2{u44} logic.azure.com:443/workflows/{h32}/triggers/manual/paths/invoke?api-version=2016-06-01&sp=%2Ftriggers%2Fmanual%2Frun&sv=1.0&sig={u43}`,
  Slack: 'xoxb-{d12}-{d13}-{a24} hooks.slack.com/services/T{U10}/B{U10}/{a24}',
  WeCom: `qyapi.weixin.qq.com/cgi-bin/webhook/send?key=${UUID}`,
  Airtable: 'pat{a14}.{h64}',
  Azure: '{a52}JQQJ99{a26} {a3}8Q~{u34}',
  Mailchimp: '{h32}-us21',
  MaxMind: '{a6}_{a29}_mmk',
  Telegram: '{d10}:AA{u33}',
  'Terraform Cloud': '{a14}.atlasv1.{a67}',
};
const KEYS = Object.entries(TEMPLATES).flatMap(([issuer, all]) =>
  all.split(' ').map((each) => [issuer, keyLike(each)]),
);
const masker = compile([], { detect: 'api-key', replacement: '#' });

test('every issuer has a sample', () => {
  expect(new Set(Object.keys(TEMPLATES))).toEqual(new Set([...BY_PREFIX, ...BY_MARK].map(([issuer]) => issuer)));
});

test.each(KEYS)('masks a key of %s whole, however it is written', (_, key) => {
  expect(masker.mask(key)).toBe('#');
  expect(masker.mask(`MY_TOKEN=${key} ok`)).toBe('MY_TOKEN=# ok');
  expect(masker.mask(JSON.stringify({ log: `a\n${key}\n` }).replaceAll('/', '\\/'))).toBe('{"log":"a\\n#\\n"}');
  expect(masker.mask(`https://h.example/?k=${encodeURIComponent(key)}&x=1`)).toBe('https://h.example/?k=#&x=1');
  expect(atob(masker.mask(btoa(`user:${key}`)))).toBe(`user:${'-'.repeat(key.length)}`);
  expect(String(scanInChunks(masker, Buffer.from(`a ${key} b`), [7]).output)).toBe('a # b');
});

test("masks Telegram's token in its URL", () => {
  expect(masker.mask(keyLike('https://api.telegram.org/bot{d10}:AA{u33}/getMe'))).toBe(
    'https://api.telegram.org/bot#/getMe',
  );
});

test.each([
  'hvs.createClientFromTheEnvironment()',
  're_compiled_regularExpressionPattern',
  'sb_secret_key_from_the_environment',
  'NotificationPreferencesView.create.withDefaultNotificationSettings',
  'https://discord.com/api/v10/channels/1234567890/messages',
  'https://chat.googleapis.com/v1/spaces/abcdefghijk/messages',
  `/EAA${'A'.repeat(200)}`,
  keyLike('cache-key-{h40}'),
])('leaves %s', (text) => {
  expect(masker.mask(text)).toBe(text);
});
