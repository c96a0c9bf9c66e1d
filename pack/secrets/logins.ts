/** Recognises stored logins: the passwords and tokens that tools keep in files of their own. */
import { isSecretName } from './names.ts';

/** The files in which tools keep logins. Most of them may as well hold harmless settings, so their contents decide. */
const LOGIN_FILES = new RegExp(
  `(^|/)(${[
    String.raw`\.env([._-][^/]+)?|[^/]+\.env|\.envrc|\.secrets?`,
    String.raw`\.git/(modules/.+/)?config|\.gitconfig|\.git-credentials|gh/hosts\.yml`,
    String.raw`[._]netrc|auth\.conf(\.d/[^/]+)?|\.pgpass|\.my\.cnf|\.s3cfg|\.boto|rclone\.conf|\.vault-token`,
    String.raw`\.npmrc|\.yarnrc(\.yml)?|\.pypirc|pip\.(conf|ini)|auth\.(json|toml)|\.bundle/config|[Nn]u[Gg]et\.[Cc]onfig`,
    String.raw`settings\.xml|gradle\.properties|\.terraformrc|\.dockercfg|\.docker/config\.json|\.kube/config|kubeconfig`,
    String.raw`\.?([\w-]+_)?credentials(\.tfrc)?(\.(json|toml|ya?ml|ini))?|\.aws/config|\.cargo/config(\.toml)?`,
  ].join('|')})$`,
);
const TEMPLATE =
  /[._-](example|sample|template|tmpl|tpl|dist|defaults?|test(ing)?|in)(\.\w+)?$|(^|\/)\.?(example|sample|template|test)\.env$/i;

/** Forms that need no name: each has the secret as its first group. */
const FORMS = [
  /:\/\/[^\s/:@]*:([^\s/@]+)@/g,
  /https?:\/\/([\w-]{32,})@/g,
  /authorization: *\w+ +([^\s"']+)/gi,
  /(?:^|\s)password[ \t]+([^\s=:]\S*)/g,
  /<(?:password|passphrase)>([^<]+)</g,
  /key="ClearTextPassword" +value="([^"]+)"/g,
  /client-key-data: *(\S+)/g,
  // .pgpass
  /^[^\s:#]+:(?:\d+|\*):[^\s:]+:[^\s:]+:(\S+)/gm,
];
const ASSIGNMENT = /([\w.-]{1,80})["']?[ \t]*[=:][ \t]*(?=["']?([^\s"',#]+))/g;

/** Tokens and entries that their issuers mark, and that are therefore known in any file. */
const MARKED =
  /\b(?:gh[pousr]_[A-Za-z0-9]{36}|github_pat_\w{82}|glpat-[\w-]{20}|npm_[A-Za-z0-9]{36}|pypi-AgEI[\w-]{50}|dckr_pat_[\w-]{27}|hv[sb]\.[\w-]{24})|(?:aws_secret_access_key|AWS_SECRET_ACCESS_KEY) *= *["']?[\w+/]{40}/g;

const DOCKER_CONFIG = /^\s*\{[\s\S]{0,2000}"auths"\s*:\s*\{/;

/** What people write where a secret is to go, and what points to one elsewhere. */
const PLACEHOLDER =
  /^[$<{%(*/~.]|\$\{|\$\(|\.\.\.|xxx|example|change.?(me|this)|replace|your|dummy|placeholder|^(my.?)?(password|secret|token)?\d*!?$|^(postgres|mysql|admin|root|guest|false|required|undefined|null|testing)$/i;
const SHORTEST = 6;

/** Whether a file of this name is one in which a tool keeps logins. */
export function isLoginFile(path: string): boolean {
  return LOGIN_FILES.test(path) && !isTemplate(path);
}

/** Such as `.env.example`, which is there to be published. */
export function isTemplate(path: string): boolean {
  return TEMPLATE.test(path);
}

/** Whether the text has a token that its issuer has marked. */
export function hasMarkedToken(text: string): boolean {
  return text.match(MARKED)?.some((token) => !/example|(.)\1{5}|01234|abcde/i.test(token)) ?? false;
}

/** Whether settings that are private, or in a file for logins, have a password or a token. */
export function hasLogin(text: string): boolean {
  return valuesIn(text, FORMS).length > 0;
}

/** The same for settings of any name. Most passwords there are samples, so one counts only if it looks made by chance. */
export function hasPlainLogin(text: string): boolean {
  if (DOCKER_CONFIG.test(text)) return hasLogin(text);
  const isRandom = (value: string, length: number): boolean =>
    value.length >= length && (value.match(/[A-Za-z]\d|\d[A-Za-z]/g)?.length ?? 0) > 1;
  const isEnvironment = text.includes('=') && !NO_VARIABLE.test(text);
  const inAddresses = [...text.matchAll(IN_ADDRESS)].map(([, value = '']) => value).filter(isReal);
  return (
    inAddresses.some((value) => isRandom(value, 8)) ||
    (isEnvironment && valuesIn(text, []).some((value) => isRandom(value, 16)))
  );
}

/** A line that no file of variables has. */
const NO_VARIABLE = /^(?!\s*$|#|(export )?[A-Z][A-Z0-9_]*=)/m;
const IN_ADDRESS = /https?:\/\/[^\s/:@]*:([^\s/@]+)@/g;

function valuesIn(text: string, forms: readonly RegExp[]): string[] {
  const settings = text.replace(/^[ \t]*[#;].*|<!--[\s\S]*?-->/gm, '');
  return [
    ...forms.flatMap((form) => [...settings.matchAll(form)].map(([, value = '']) => value)),
    ...[...settings.matchAll(ASSIGNMENT)].flatMap(([, name = '', value = '']) => (isSecretName(name) ? value : [])),
  ].filter(isReal);
}

function isReal(value: string): boolean {
  return value.length >= SHORTEST && !PLACEHOLDER.test(value);
}
