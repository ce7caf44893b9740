// Short lists of what is ordinary, all model-labelled. The text's own lower-case words do most of the work.
import { wordSet } from '../../core/text/word-set.js';

/** A name follows. */
export const TITLES: ReadonlySet<string> = wordSet(`
  mr mrs ms mx miss dr prof professor doctor sir lady lord dame madam madame mme mlle monsieur mademoiselle rev reverend
  captain capt colonel col sergeant lieutenant judge senator president aunt uncle cousin squire dear herr herrn frau
  señor señora sra signor signora pan pani господин госпожа доктор профессор президент präsident`);

/** What follows may be a password. */
export const BEFORE_PASSWORDS: ReadonlySet<string> = wordSet(
  'password passphrase passwd pass pwd pw secret token passwort пароль',
);

/** They join the parts of a name. */
export const PARTICLES: ReadonlySet<string> = wordSet('van de da di del della du la le bin ibn al ter');

/** What they are followed by has been said by a person. */
export const SPEECH: ReadonlySet<string> = wordSet(`
  said says wrote writes asked replied answered cried told sagte sagt schrieb сказал сказала написал написала`);

/** German gives every noun a capital, and these tell it from a name. */
export const GERMAN_DETERMINERS: ReadonlySet<string> = wordSet(`
  der die das dem den des ein eine einem einen einer eines kein keine keinen im am zum zur vom beim ins sein seine seinem
  seinen seiner ihr ihre ihrem ihren ihrer diese dieser diesem diesen dieses alle allen viele vielen einige mehr meine
  unsere unserer unserem jeder jede jeden zwei drei vier`);

/** They are no part of a name, whatever stands around them. */
export const NEVER_NAMES: ReadonlySet<string> = new Set([
  ...GERMAN_DETERMINERS,
  ...wordSet(`
  the an and or but nor not no yes if then than that this these those there here it its he she we you they me him her us
  them my his our your their who whom whose what which when where why how as at by for from in into of off on out over to
  up with without about after before between under until upon is are was were be been has have had do does did can cannot
  could shall should would must might all any some each every both other such now well oh ah also only just very too so
  yet still while though although because since however perhaps please thanks thank hello hi let nothing never once one
  two three first second last next new old cc re fwd ok true false null none
  monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat sun january february march july
  september october november december feb mar apr jun jul aug sep sept oct nov dec
  er sie es wir ich und aber oder auch als wenn dass nach mit bei von aus auf für um wie doch
  он она они мы вы это но на по как что когда если для после при из за от его её их однако`),
]);

export const ORDINARY: ReadonlySet<string> = wordSet(`
  january april may june august jan will god heaven christmas easter christian english french german spanish italian
  russian chinese japanese american british european indian irish latin greek roman england france germany europe america
  london paris china india russia north south east west street road lane square park hall house church court city town
  river hill lake island king queen prince duke father mother brother sister man woman people day night time year good
  great little long high chapter part book page section figure table note see example university school college company
  team office department states united general national international public free software foundation license copyright
  access account action address agent alert api app application argument array attempt auth author bad base boolean
  browser buffer build cache call certificate change check class client close code command config connect content context
  control copy create critical daemon data database date debug default delete denied description device directory disk
  domain done download driver email end entry error event exception exit fail failure fatal field file filter fix format
  found function gateway get group handler header help host id identity image index info input install internal invalid
  issue item job kernel key level library limit line link list load local lock log login logout mail main manager map
  memory merge message method mode model module name network node notice number object open option output package
  parameter password path peer policy pool port post process program project promise protocol proxy query queue read
  reason record reject relay release remote remove reply report request reset resource response result retry return root
  rule run runtime security send sender server service session set setup socket source start state status stop stream
  string subject success support symbol system target task test text thread ticket timeout token too trace type unable
  unknown update upgrade usage use user value version warn warning web worker write wrong
  android apache apple chrome chromium debian docker firefox gecko git github google intel internet java javascript
  kubernetes linux macintosh microsoft mozilla oracle perl postfix python safari typescript ubuntu unicode unix windows`);

/** Endings of English and German words that names seldom have. */
export const ORDINARY_ENDING =
  /...(?:tions?|sions?|ments?|ness|ities|ity|isms?|able|ical|ous|ated|ized|ung|ungen|heit|keit|schaft|tionen|ität|ischen?)$/;

/** They are on every machine, or are what a log says where a user's name could stand. */
export const COMMON_ACCOUNTS: ReadonlySet<string> = wordSet(`
  root admin administrator nobody daemon www-data git guest anonymous postgres mysql ubuntu runner node public shared
  default noreply no-reply postmaster mailer-daemon localhost localdomain username hostname undefined nil self unknown
  authentication illegal logged does exists agent space interface may will www`);

export const PUBLIC_DOMAINS: ReadonlySet<string> = wordSet(`
  google.com gmail.com googleapis.com gstatic.com youtube.com android.com chromium.org microsoft.com outlook.com
  hotmail.com live.com bing.com apple.com icloud.com yahoo.com amazon.com facebook.com twitter.com x.com linkedin.com
  instagram.com wikipedia.org github.com githubusercontent.com gitlab.com bitbucket.org sourceforge.net
  stackoverflow.com npmjs.com npmjs.org yarnpkg.com nodejs.org python.org pypi.org golang.org go.dev rust-lang.org
  crates.io rubygems.org php.net perl.org apache.org maven.org oracle.com sun.com debian.org ubuntu.com redhat.com
  fedoraproject.org kernel.org gnu.org fsf.org freedesktop.org mozilla.org docker.com docker.io k8s.io kubernetes.io
  ghcr.io quay.io gcr.io w3.org whatwg.org ietf.org iana.org rfc-editor.org unicode.org schema.org json-schema.org
  openxmlformats.org purl.org xmlsoap.org adobe.com opensource.org creativecommons.org cloudflare.com letsencrypt.org
  openssl.org openssh.com ntp.org spamhaus.org jsdelivr.net unpkg.com shields.io asp.net`);

/** A dotted word with one of these endings is a host wherever it stands. */
export const HOST_ENDINGS: ReadonlySet<string> = wordSet(`
  com net org edu gov mil biz internal local lan corp intranet intra localdomain example invalid svc consul`);

/** Top-level domains that more often end a file's name. */
export const FILE_ENDINGS: ReadonlySet<string> = wordSet(`
  py md sh rs so pl pm cc ml mk am ac in ps tf cf mo mm la gd sv st sc cr nu bz zip mov java map run pub data`);

/** Top-level domains that more often name a property in code. */
export const PROPERTY_ENDINGS: ReadonlySet<string> = wordSet(
  'id to is as at do by me ms no re tr td li el ls rm cd gt lt ne',
);

/** What a package's name or an expression begins with. */
export const CODE_BEGINNINGS: ReadonlySet<string> = wordSet(`
  com org net java javax jdk sun android kotlin scala system this self window process module exports options config`);
