// How each issuer marks its keys. Most lengths are floors, so that a key which has grown is still masked whole.

const alphanumeric = (least: number): RegExp => new RegExp(`^[A-Za-z0-9]{${least},}`);
const hex = (least: number): RegExp => new RegExp(`^[\\dA-Fa-f]{${least},}`);
const base64 = (least: number): RegExp => new RegExp(`^[A-Za-z0-9+/]{${least},}=*`);
/** Words have neither digits nor two capitals in a row, and nearly every key has one or the other. */
const NO_WORDS = '(?=[\\w-]{0,64}(?:\\d|[A-Z]{2}))';
const base64url = (least: number): RegExp => new RegExp(`^${NO_WORDS}[\\w-]{${least},}`);
/** For a prefix that also begins names in code, or turns up in base64. */
const exactly = (length: number): RegExp => new RegExp(`^${NO_WORDS}[A-Za-z0-9]{${length}}(?![A-Za-z0-9])`);
const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/i;

/** The prefixes are parted by spaces. */
export const BY_PREFIX: readonly [issuer: string, prefixes: string, rest: RegExp][] = [
  // Clouds and hosting
  ['Alibaba Cloud', 'LTAI', /^[A-Za-z0-9]{12,20}(?![\w+/])/],
  ['AWS', 'AKIA ASIA ABIA ACCA', /^[A-Z0-9]{16}(?![A-Za-z0-9])/],
  ['AWS', 'ABSK', base64(109)],
  ['AWS', 'bedrock-api-key-', base64(28)],
  ['AWS', 'da2-', /^[a-z0-9]{26}(?![A-Za-z0-9])/],
  ['Cloudflare', 'cfut_ cfat_', base64url(40)],
  ['Cloudflare', 'v1.0-', /^[\da-f]{24}-[\da-f]{146,}/],
  ['DigitalOcean', 'dop_v1_ doo_v1_ dor_v1_', /^[\da-f]{64}/],
  ['Fly.io', 'fo1_', base64url(43)],
  ['Fly.io', 'fm1a_ fm1r_ fm2_', /^[\w+/-]{100,}=*/],
  ['Google', 'AIza', /^[\w-]{35,}/],
  ['Google', 'GOCSPX- 1//0 AQ.Ab', /^[\w-]{24,}/],
  ['Google', 'ya29.', /^(?:\w{1,2}\.)?[\w-]{20,}(?:\.[\w-]{20,})*/],
  ['Heroku', 'HRKU-', base64url(36)],
  ['Netlify', 'nfp_', /^\w{36,}/],
  ['OpenShift', 'sha256~', base64url(43)],
  ['Render', 'rnd_', exactly(28)],
  ['Scalingo', 'tk-us-', base64url(48)],
  ['Tencent Cloud', 'AKID', exactly(32)],
  ['Vercel', 'vcp_ vci_ vca_ vcr_ vck_', alphanumeric(24)],

  // Code, builds and packages
  ['Atlassian', 'ATATT3 ATCTT3', /^[\w=-]{100,}/],
  ['Bitbucket', 'ATBB', /^[A-Za-z0-9]{28,32}(?![\w+/])/],
  ['Buildkite', 'bkua_', alphanumeric(40)],
  ['CircleCI', 'CCIPAT_ CCIPRJ_', /^\w{40,}/],
  ['Clojars', 'CLOJARS_', alphanumeric(60)],
  ['crates.io', 'cio', exactly(32)],
  ['Docker', 'dckr_pat_ dckr_oat_', base64url(27)],
  ['GitHub', 'ghs_', /^\d+_[\w-]{10,}\.[\w-]+\.[\w-]*/], // Newer installation tokens end in a JWT.
  ['GitHub', 'ghp_ gho_ ghu_ ghs_ ghr_', /^\w{36,}/],
  ['GitHub', 'github_pat_', /^\w{22,}/],
  [
    'GitLab',
    'glpat- gloas- gldt- glrt- glrtr- glcbt- glptt- glft- glimt- glagent- glsoat- glffct- glwt- GR1348941',
    /^[\w-]{20,}(?:(?:\.[\w-]{20,}){2}|(?:\.[a-z0-9]{2})?\.[a-z0-9]{9})?/,
  ],
  ['Harness', 'pat. sat.', /^[\w-]{22}\.[A-Za-z0-9]{24}\.[A-Za-z0-9]{20,}/],
  ['Infracost', 'ico-', exactly(32)],
  ['JFrog', 'AKCp', exactly(69)],
  ['JFrog', 'cmVmd', exactly(59)],
  ['npm', 'npm_', alphanumeric(36)],
  ['NuGet', 'oy2', /^[a-z0-9]{43}(?![A-Za-z0-9])/],
  ['Octopus Deploy', 'API-', /^[A-Z0-9]{26,}(?![a-z])/],
  ['Postman', 'PMAK-', /^[\da-f]{24}-[\da-f]{34,}/i],
  ['Pulumi', 'pul-', hex(40)],
  ['PyPI', 'pypi-AgE', /^[\w-]{50,}/],
  ['ReadMe', 'rdme_', alphanumeric(70)],
  ['RubyGems', 'rubygems_', hex(48)],
  ['SonarQube', 'squ_ sqp_ sqa_', alphanumeric(40)],
  ['Sourcegraph', 'sgp_', /^(?:[\da-f]{16}_|local_)?[\da-f]{40,}/i],
  ['Sourcegraph', 'slk_', hex(64)],

  // Secret stores and networks
  ['1Password', 'ops_eyJ', /^[\w+/-]{100,}=*/],
  ['1Password', 'A3-', /^[A-Z0-9]{6}-[A-Z0-9]{6}-?[A-Z0-9]{5}(?:-[A-Z0-9]{5}){3}/],
  ['age', 'AGE-SECRET-KEY-1', alphanumeric(58)],
  ['Defined Networking', 'dnkey-', base64url(79)],
  ['Doppler', 'dp.pt. dp.st. dp.sa. dp.ct. dp.scim. dp.audit.', /^(?:[\w-]{2,35}\.)?[A-Za-z0-9]{40,}/],
  ['HashiCorp Vault', 'hvs. hvb. hvr.', base64url(24)],
  ['Tailscale', 'tskey-', base64url(24)],

  // Data and monitoring
  ['Databricks', 'dapi', /^[\da-f]{32,}(?:-\d+)?/],
  ['Dynatrace', 'dt0c01.', /^[A-Za-z0-9]{24}\.[A-Za-z0-9]{64,}/],
  ['Grafana', 'glc_ eyJrIjoi', base64(32)],
  ['Grafana', 'glsa_', /^\w{41,}/],
  ['New Relic', 'NRAK- NRII-', base64url(27)],
  ['PlanetScale', 'pscale_tkn_ pscale_pw_ pscale_oauth_', /^[\w=.-]{31,}[\w=-]/],
  ['PostHog', 'phx_ phs_', alphanumeric(40)],
  ['Prefect', 'pnu_ pnb_', alphanumeric(36)],
  ['Sentry', 'sntryu_ sntrya_ sntryi_', hex(64)],
  ['Sentry', 'sntrys_', /^[\w+/]{40,}(?:=*_[\w+/]{43,})?/],
  ['Supabase', 'sbp_', alphanumeric(40)],
  ['Supabase', 'sb_secret_', base64url(20)],
  ['Ubidots', 'BBFF-', alphanumeric(30)],

  // Models
  ['Cerebras', 'csk-', alphanumeric(48)],
  ['Fireworks', 'fw_', exactly(24)],
  ['Groq', 'gsk_', alphanumeric(48)],
  ['Hugging Face', 'hf_ api_org_', alphanumeric(34)],
  ['Hugging Face', 'hf_oauth_ hf_jwt_', /^[\w-]{30,}(?:\.[\w-]+){0,2}/],
  ['LangSmith', 'lsv2_pt_ lsv2_sk_', /^\w{32,}/],
  ['OpenAI, Anthropic, OpenRouter', 'sk-', /^(?=[\w-]*\d)(?=[\w-]*\w{16})[\w-]{20,}/],
  ['Perplexity', 'pplx-', alphanumeric(40)],
  ['Pinecone', 'pcsk_', base64url(50)],
  ['Replicate', 'r8_', base64url(37)],
  ['xAI', 'xai-', base64url(80)],

  // Payments and shipping
  ['Braintree', 'access_token$production$ access_token$sandbox$', /^[a-z0-9]{16}\$[\da-f]{32,}/],
  ['Duffel', 'duffel_live_ duffel_test_', base64url(43)],
  ['EasyPost', 'EZAK EZTK', exactly(54)],
  ['Flexport', 'shltm_', base64url(40)],
  ['Flutterwave', 'FLWSECK- FLWSECK_TEST-', /^[A-Za-z0-9]{12,}(?:-X)?/],
  ['Plaid', 'access-production- access-development- access-sandbox-', UUID],
  ['Shippo', 'shippo_live_ shippo_test_', hex(40)],
  ['Shopify', 'shpat_ shpss_ shpca_ shppa_ shpua_', /^[\da-f]{32}/i],
  ['Square', 'sq0atp- sq0csp-', base64url(22)],
  ['Square', 'EAAA', /^(?![\w-]*AAA)[\w-]{60}(?![\w+/=-])/],
  ['Stripe', 'sk_live_ sk_test_ sk_prod_ rk_live_ rk_test_ rk_prod_', alphanumeric(16)],
  ['Stripe', 'sk_org_ sk_org_live_ sk_org_test_', alphanumeric(16)],
  ['Stripe', 'whsec_', /^[A-Za-z0-9]{16,}(?:[A-Za-z0-9+/]*=+)?|^[A-Za-z0-9+/]{32,}=*/],

  // Mail and telephones
  ['Brevo', 'xkeysib- xsmtpsib-', base64url(64)],
  ['Mailgun', 'key-', /^[\da-f]{32}(?![A-Za-z0-9])/],
  ['Resend', 're_', new RegExp(`^${NO_WORDS}[A-Za-z0-9]{8}_[A-Za-z0-9]{24}(?![A-Za-z0-9])`)],
  ['SendGrid', 'SG.', /^[\w-]{22}\.[\w-]{43,}/],
  ['Twilio', 'SK', /^[\da-f]{32}(?![A-Za-z0-9])/i],

  // Documents and other services
  ['Adobe', 'p8e-', base64url(32)],
  ['Contentful', 'CFPAT-', base64url(40)],
  ['Dropbox', 'sl. sl.u.', base64url(130)],
  ['Figma', 'figd_', base64url(40)],
  ['Frame.io', 'fio-u-', base64url(64)],
  ['Linear', 'lin_api_ lin_oauth_', alphanumeric(40)],
  ['Mapbox', 'sk.eyJ', /^[\w-]{20,}\.[\w-]{22,}/],
  ['Meta', 'EAA', /^(?!\w*AAAA)[A-Za-z0-9]{100,}(?![\w+/=])/],
  ['Notion', 'ntn_', alphanumeric(40)],
  ['Notion', 'secret_', exactly(43)],
  ['Pinterest', 'pina_', base64url(40)],
  ['SettleMint', 'sm_aat_ sm_pat_ sm_sat_', alphanumeric(16)],
  ['Typeform', 'tfp_', base64url(40)],

  // Chat. Whoever has the URL of a webhook can post to it.
  ['DingTalk', 'oapi.dingtalk.com/robot/send?access_token=', alphanumeric(50)],
  ['Discord', 'discord.com/api/ discordapp.com/api/', /^(?:v\d+\/)?webhooks\/\d+\/[\w-]{30,}/],
  ['Feishu', 'open.feishu.cn/open-apis/bot/ open.larksuite.com/open-apis/bot/', /^(?:v2\/)?hook\/[\w-]{25,}/],
  ['Google Chat', 'chat.googleapis.com/v1/spaces/', /^[\w-]+\/messages\?[\w%&;=.-]{0,300}?token=[\w%-]{20,}=*/],
  [
    'Microsoft Teams',
    'webhook.office.com/webhook outlook.office.com/webhook outlook.office365.com/webhook',
    /^(?:b2)?\/[\w@-]{36,}\/\w+\/[\w-]{32,}(?:\/[\w-]{20,})*/,
  ],
  ['Microsoft Teams', 'logic.azure.com api.powerplatform.com', /^[:/][\w%&;=./?-]{0,400}?\bsig=[\w%-]{20,}/],
  ['Slack', 'xoxa- xoxb- xoxc- xoxe- xoxo- xoxp- xoxr- xoxs- xapp- xoxe.xoxb- xoxe.xoxp-', /^\d[\w-]{10,}/],
  ['Slack', 'xwfp-', /^[\w-]{20,}/],
  ['Slack', 'xoxd-', /^[\w%+/-]{20,}=*/],
  ['Slack', 'hooks.slack.com/ hooks.slack-gov.com/', /^(?:services|workflows|triggers|commands|actions)\/[\w/]{20,}/],
  ['WeCom', 'qyapi.weixin.qq.com/cgi-bin/webhook/send?key=', UUID],
];

/** The most bytes that a key has up to the end of its mark. */
export const LONGEST_HEAD = 80;

/** Keys whose start says too little. The mark is the shape of a telling part further on. */
export const BY_MARK: readonly [issuer: string, mark: string, key: RegExp][] = [
  ['Airtable', 'pat\\w{14}\\.', /^pat[A-Za-z0-9]{14}\.[\da-f]{64,}/],
  ['Azure', 'JQQJ99', /^[A-Za-z0-9]{52}JQQJ99[A-Za-z0-9]{26,}=*/],
  ['Azure', '\\dQ~', /^[\w~.-]{3}\dQ~[\w~.-]{31,34}/],
  ['Discord', '\\.[\\w-]{6}\\.[\\w-]{27}', /^(?=[\w.-]{0,72}\d)[MNO][\w-]{22,27}\.[\w-]{6}\.[\w-]{27,}/],
  ['Mailchimp', '-us\\d', /^[\da-f]{32}-us\d+/],
  ['MaxMind', '_mmk', /^[A-Za-z0-9]{6}_[A-Za-z0-9]{29}_mmk/],
  ['Telegram', '\\d{5}:A', /^\d{5,16}:A[\w-]{34}(?![\w-])|^\d{5,16}:AA[\w-]{30,}/],
  ['Terraform Cloud', '\\.atlasv1\\.', /^[A-Za-z0-9]{14}\.atlasv1\.[\w=-]{60,}/],
];
