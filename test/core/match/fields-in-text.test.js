// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are a shell's variables
// In each text, the values to be masked stand between « and ».
import { describe, expect, test } from 'vitest';
import { compile } from '../../../src/index.js';
import { scanInChunks } from '../../support/maskers.js';

const raw = String.raw;

function expectMasked(marked, options, terms = []) {
  const text = marked.replace(/[«»]/g, '');
  const wanted = marked.replace(/«(.*?)»/gs, (_, value) => value.replace(/[^\r\n\t]/gu, '#'));
  const masker = compile(terms, { maskChar: '#', strict: true, ...options });
  expect(masker.mask(text)).toBe(wanted);
  for (const sizes of [[1], [7]]) expect(String(scanInChunks(masker, Buffer.from(text), sizes).output)).toBe(wanted);
  expect(masker.find(wanted)).toEqual([]);
}

test.each([
  ['password', 'db.password=«a1» password.min=8 db_password=x'],
  ['*token*', 'client_token=«a1» TOKEN_2: «b», n: 1 toke=c'],
  ['team.name', 'team.name=«a» name=b org.team.name=«c»'],
  ['first name', 'First Name: «Ann Lee»\n'],
  ['password', '<db><password type="x">«a b»</password><password><![CDATA[«<c>»]]></password></db>'],
  ['password', '<password>\n«  a1»\n</password>\nusage: login <password> [host]\n'],
  ['token', '<o>Token=«a1»</o> <o>token: «b c»</o>'],
  ['upload-pass', 'report --upload-pass «a1» --all ["--upload-pass", "«b»"] --upload-pass --ask'],
  ['cookie', '12:00 DEBUG Cookie: «theme=dark; sid=a1»\nnext'],
  ['cookie', raw`GET / HTTP/1.1\r\nCookie: «a=1; b=2»\r\nHost: h`],
  ['x-api-key', 'curl -H "x-api-key: «a1»" -H \'X-Api-Key: «b c»\' https://h.example/x'],
  ['authorization', 'authorization=«Bearer a1» n=1 map[Authorization:«[Bearer a1]» Host:[h]]'],
  ['password', '  ~ password = "«old»" -> "«new»"\n'],
  ['token', 'TOKEN="«first\nsecond»"\nn=1\nexport token=\'«a\nb»\'\n'],
  ['token', 'token="«cut short»\nmsg="other" n=1\n'],
  ['token', 'token = """«a\n"b"\nc»"""\nn = 1\n'],
  ['token', 'token = <<-EOT\n  «a\n  b»\n  EOT\nn = 1\n'],
  ['token', 'a:\n  token: |\n    «one\n\n    two»\n  n: 1\n'],
  ['token', '- name: TOKEN\n  value: «a b»\n- name: N\n  value: c\n- name: token\n  valueFrom: d\n'],
  ['token', '{"name": "Token", "value": "«a»"}, {"value": "«b»", "key": "token"}, {"name": "n", "value": "c"}'],
  ['token', 'ParameterKey=Token,ParameterValue=«a1»\n- OptionName: token\n  default: «b»\n'],
  ['token', '<add key="token" value="«a»"/> <name>token</name><value>«b»</value>'],
  ['token', '--b\r\nContent-Disposition: form-data; name="token"\r\n\r\n«a1»\r\n--b--\r\n'],
  ['token', 'TOKEN=«YWJjZGU=»\nNEXT=1\ntoken: «YQ==»\n  other: x\ntoken=«YWI=»\nplain words\n'],
  ['password', 'Server=h;Password=«a1»;User Id=sa; x="Password=«b»;"'],
])('--fields %s: %j', (fields, marked) => expectMasked(marked, { fields }));

describe('credential', () => {
  test.each([
    "DB_PASSWORD=«a1» PGPASSWORD=«1234» clientSecret: '«b»' x-api-key: «c»",
    'spring.datasource.password=«a1»\naws_secret_access_key = «b/c»\nPASSWORD_ADMIN=«d»\n//registry/:_authToken=«e»\n',
    'Authorization: «Basic aWRhOng=»\nSet-Cookie: «sid=1; Path=/»\n',
    '{"apiKey":"«a»","refresh_token":"«b»","auth":"«aWRhOnB3MQ==»"} secret_key_base: «c»',
    'mysql --password «a1» --db-pass=«b» /login?user=a&pwd=«c»&n=1',
    'password=«${A}b» password: «${A:-fallback}»',
    'DB_PASSWORD=«a (b c»\nexport API_TOKEN=«a1» # note\nPGPASSWORD=«a1» psql -h h\ndb.password=«/a;b=c»\n',
    'db.password «a1»\ndb.password : «a1»\ndb.password\t=\t«a1»\nENV DB_PASSWORD «a1»\nrequirepass «abc»\nPassword changed\n',
    "machine h login a password «abc»\nALTER ROLE a WITH PASSWORD '«a1»'; define('DB_PASSWORD', '«a1»');",
    'c="User ID=sa;Password=«a b»;Pooling=true" keytool -storepass «a1» {n=1, password=«a1»}',
    'STRIPE_KEY=«Tq7mZ2vLabcd1234» ?sig=«Tq7mZ2vLabcd1234» public_key=Tq7mZ2vLabcd1234 sort_key=name',
    'variable "db_password" {\n  type = string\n  default = "«a1»"\n}\nvariable "token" {\n}\n',
    'max_tokens=512 password_file=/run/pw use_token=true secret=${SECRET} token= token=7 PWD=/home/ann',
    'secretName: tls\ntoken_type: bearer\npassword: "{{ .Values.pw }}"\nPasswordAuthentication=no\nkey: a\n',
    'const token = getToken(); password: string; this.secret = options.secret;\n--- PASS: TestLogin (0.00s)',
    "denied (using password: YES) for password='', user='bob' (token: «a1») n",
    'the password is wrong, and the token has expired',
  ])('%j', (marked) => expectMasked(marked, { detect: 'credential' }));
});

describe('a directive', () => {
  test.each([
    'fastcgi_param DB_PASSWORD «abc»;\n  set $db_password «abc»; # old\n\tproxy_set_header  X-Api-Key  «abc»;\n',
    'location / { uwsgi_param API_TOKEN «abc»; proxy_set_header Authorization "«Bearer a b»"; set $n 1;}',
    'add_header X-Auth-Token \'«a;b»\' always;\nif ($http_x_api_key != "«abc»") { return 403; }\n',
    'SetEnv DB_PASSWORD «abc»\nRequestHeader set X-Api-Key «abc» env=a\nHeader always set X-Token "«a b»" early\n',
    'php_value mysqli.default_pw «abc12345»\nDefine DB_PASSWORD «abc»\nAuthLDAPBindPassword «abc»\n',
    'ENV DB_PASSWORD «a b c»\nStep 3/9 : ENV API_TOKEN «abc»\n/bin/sh -c #(nop)  ENV PASSWORD «abc»\n',
    "setenv PGPASSWORD «abc»; psql -h h\nset -gx API_TOKEN «a;b»\nset --export --global PASSWORD '«a b»'\n",
    'echo "setenv DB_PASSWORD «abc»" >> .cshrc\nsetx API_TOKEN «abc» /M\nset password "«abc»"\n',
    'machine h.example password «abc» login a\nmachine h login a password «abc» machine i login b password «def»\n',
    'machine h\n  login a\n  password «abc»\ndefault login a password «abc» account b\n',
    "masterauth «abc»\n# requirepass «abc»\nredis.conf:12:requirepass '«a b»'\nCONFIG SET requirepass «abc»\n",
    'user ann on >«abc» ~* +@all\nsentinel auth-pass main «abc»\n',
    '  user ann insecure-password «abc» groups a\n  stats auth ann:«abc»\n',
    raw`http-request set-header Authorization «Basic\ YTpi» if a`,
    'header_up X-Api-Key «abc»\naws configure set aws_secret_access_key «a/b» --profile p\n',
    'npm config set //r.example/:_authToken «abc»\ngit config --global github.token «abc»\n',
    'username ann privilege 15 password 7 «0822455D0A16»\nenable secret 0 «abc»\n    set password ENC «abc»\n',
    "define( 'DB_PASSWORD', '«a\"b»' );\ndefine('NONCE_SALT',       '«a |b»');\n",
    "#define WIFI_PASSWORD \"«a b»\"\n  storePassword '«abc»'\nalter user ann with password '«abc»';\n",
    'proxy_set_header Authorization $http_authorization;\nproxy_set_header Cookie "";\nset $token $arg_t1;\n',
    'RequestHeader set X-Token %{TOKEN}e\nhttp-request set-header X-Token %[req.hdr(a)]\nheader_up X-Token {env.T}\n',
    'set -x API_TOKEN (cat file)\nSetEnv PASSWORD_FILE /run/a\nENV TOKEN ${TOKEN}\n#define LAST_TOKEN 0x1000\n',
    'password reset failed\npassword reset\npassword incorrect\nset password failed\nuser ann password changed\n',
    'Please set DB_PASSWORD before you start.\nuse setenv PASSWORD to set it\nmachine account password changed\n',
    'sshd[7]: user ann password invalidated\n[INFO] set token cache\nFailed password for ann from h port 22\n',
    'proxy_set_header X-Api-Key\n    "«a b»";\nfastcgi_param DB_PASSWORD\r\n  «abc»;\nadd_header X-Token\nnext line\n',
    'Setenv DB_PASSWORD «abc»\nrequestheader set X-Api-Key «abc»\nset(DB_PASSWORD «abc» CACHE STRING "")\n',
    'machine localhost password «abc» login a\nlogin a password «abc»\n neighbor 10.0.0.1 password «abc»\n',
    'poll h user "a" password "«abc»" ssl\n\toption password \'«abc»\'\n{default_pass, <<"«abc»">>},\nldap_default_authtok = «abc»\n',
    raw`{"file":"SetEnv DB_PASSWORD «abc»\nSetEnv N 1\nENV API_TOKEN «a b»\nRUN make\n"}`,
    'the ENV TOKEN variable\nenable password authentication\n\tpassword string\n\tBindPassword []byte\n',
  ])('%j', (marked) => expectMasked(marked, { detect: 'credential' }));

  test('sets a field too', () =>
    expectMasked('proxy_set_header X-Tenant «abc»;\nthe x-tenant header\n', { fields: 'x-tenant' }));

  test('is read when its credential is also named as a field', () =>
    expectMasked('machine h login a password «abc»\nrequirepass «abc»\n', {
      fields: 'password,requirepass',
      detect: 'credential',
    }));

  test('hides no field that follows it', () =>
    expect(compile([], { fields: 'password,token' }).mask('SetEnv password token: abc\n')).not.toContain('abc'));

  test('spares nothing', () => expectMasked('SetEnv owner «Ann»\n', { exceptFields: 'owner' }, ['Ann']));
});

describe('a password with no name', () => {
  test.each([
    "mysql -u root -p«a1» shop; /usr/bin/mysqldump -p'«a b»' db | gzip\nmysql.exe -p«a&1»\n",
    'Run `mysql -p«a1»`. x=$(mariadb -p«a1») ["mysql", "-uroot", "-p«a1»"] sh -c "mysql -p«a1»"',
    `curl -u ann:«a:1» h\ncurl -sSu "ann:«a b»" h\ncurl -H 'A: b; c' --user=ann:'«a b»'\ncurl -u1001:«1234»\nunzip -P «a1» a.zip`,
    'curl -X POST \\\n  -H "A: b" \\\r\n  --user ann:«a1» \\\n  h\nsort -u a:b\n',
    'sshpass -p «a1» ssh -p 22 h\nsshpass -f pw ssh -p 22 h\n["sshpass", "-p", "«a1»"]',
    'docker login -u ann -p «a1» h && docker run -p 80 x\nredis-cli -h h -a «a1» ping\nsqlcmd -U sa -P "«a 1»"',
    'ldapsearch -x -w «a1»\nsmbclient //h/s -U ann%«x1»\nsmbclient -U ann«%a1b»\nsqlplus scott/«a1»\nopenssl rsa -passin pass:«a1»',
    "htpasswd -bc users ann «a1»\nhtpasswd -b users ann '«a b»'\nhtpasswd -c users ann\nhtpasswd -nb 'ann' «a1» > users\n",
    `echo 'root:«a 1»' | chpasswd\necho «a1» | sudo -S id\necho "«a1»" | docker login -u a --password-stdin`,
    "CREATE USER 'a'@'%' IDENTIFIED BY '«a''1»';\nalter user a identified with caching_sha2_password by '«a1»';",
    "CREATE USER a IDENTIFIED BY «a1»;\nSET PASSWORD FOR a = '«a1»';\nSELECT PASSWORD('«a1»');",
    'db.example:5432:shop:ann:«a\\:1»\n*:*:*:postgres:«a1»\n',
    `root:«$6$salt$${'aB3/'.repeat(21)}xy»:19000:0:99999:7:::\nann:«$apr1$abcdefgh$${'aB'.repeat(11)}»\n`,
    `ann:«$2y$10$${'a.B3'.repeat(13)}x»\nbob:«{SHA}${'aB3'.repeat(9)}=»\n`,
    'mysql -u root -p shop\nmysql -p"$PASS" -P3306\nmysql -p$1\ncurl -u ann h\ncurl --user-agent a:b\ncurl -u $A:$B',
    'docker run --name mysql -p3306:3306 x\nfind /var/lib/mysql -print\nmysql db | grep -pa\ngzip -P a',
    'a host is identified by "name"\nroot:x:0:0:root:/root:/bin/sh\na.c:1234:12:error:x\nsed s/a/$1$2/',
  ])('%j', (marked) => expectMasked(marked, { detect: 'credential' }));
});

test('the label of a hash is no key', () =>
  expect(compile([], { detect: 'credential', mask: 'label' }).find('root:[CREDENTIAL]:19000:0:::')).toEqual([]));

test('a value goes on over a soft line break of mail', () => {
  const masked = compile([], { fields: 'token' }).mask(`${'word '.repeat(13)}token=3Dab=\r\ncdef and`);
  expect(masked).toMatch(/token=3D--=\r\n---- and$/);
});

test('the value of an excepted field is spared', () =>
  expectMasked('trace=7ada9 by=«Ada» span.id: "ada"', { exceptFields: 'trace,span.*' }, ['Ada']));

test.each([
  "INSERT INTO `users` (`id`, `password`) VALUES (1, 'x');",
  'COPY public.users (id, password) FROM stdin;',
  '  `password` varchar(255) NOT NULL,',
])('a column of SQL gets a warning: %s', (text) => {
  expect(() => compile([], { fields: 'password', strict: true }).mask(text)).toThrow(/column of an SQL dump/);
});

test.each(['fill', 'label'])("a URL's password is no email address, and its %s is no password", (mask) => {
  const masker = compile([], { detect: 'all', mask });
  const text = 'https://bob:s3cret@example.com/x';
  expect(masker.find(text)).toMatchObject([{ start: 12, end: 18, category: 'url-password' }]);
  expect(masker.find(masker.mask(text))).toEqual([]);
});
