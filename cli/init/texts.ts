/** A package's summary, description and home page, from what the project says of itself. */
import type { Facts, Guessed } from './facts.ts';
import type { Surroundings } from './identity.ts';
import { first, found, ownFiles, type Project, stemOf, textOf } from './project.ts';

/** What lintian and rpmlint allow. */
const WIDTH = 76;
const LONGEST = 600;
const README = /^README(\.\w+)?$/i;
/** What a README says of other things than the software. */
const ASIDES =
  /^You\b|\b(licen[cs]ed|copyright notice|free software|without warranty|IRC|mailing list|README|pull requests?|manual page|web page)\b/i;
const PAGES = /\.[13568](\.in)?$/;

export function descriptionOf(project: Project, name: string, facts: Facts): Guessed {
  const names = [name, facts.name ?? name, name.replace(/^lib/, '')];
  const page = ownFiles(project, PAGES)
    .sort((a, b) => Number(names.includes(stemOf(b))) - Number(names.includes(stemOf(a))))
    .slice(0, 1)
    .map(project.read)
    .join('');
  const prose = paragraphsIn(ownFiles(project, README).slice(0, 1).map(project.read).join(''));
  const isAbout = (text: string): boolean => mentions(text.split(' ').slice(0, 5).join(' '), names);
  const manual = paragraphsIn(
    unroffed(first(page, /^\.S[Hh] "?DESCRIPTION"?\n([\s\S]*?)(?=^\.S[Hh]|$(?![\s\S]))/m) ?? ''),
  );
  const declared = [
    facts.summary,
    first(unroffed(first(page, /^\.S[Hh] "?NAME"?\n([\s\S]*?)(?=^\.S[Hh]|$(?![\s\S]))/m) ?? ''), / -+ +([\s\S]+)/) ??
      first(page, /^\.Nd (.+)/m),
    first(textOf(project, /\.(pc|spec)(\.in)?$/), /^(?:Description|Summary):[ \t]*([^@$%\n]+)$/m),
  ].find((one) => one && !names.includes(one.trim().toLowerCase()));
  const paragraphs = [...prose.slice(0, 3).filter(isAbout), ...manual.slice(0, 1), ...prose.slice(0, 1)];
  const summary = summaryOf(declared ?? paragraphs[0] ?? '', names);
  const details = [...[facts.summary ?? ''].filter((text) => text.length > WIDTH), ...paragraphs]
    .map(sentencesOf)
    .find((text) => text.length > summary.length + 20);
  const fallback = `This package has ${facts.programs.length > 0 ? `the program ${facts.programs.slice(0, 5).join(', ')}` : `the files of ${name}`}.`;
  const doubt =
    !summary || !details
      ? 'say in the first line what it is, and below that what it does'
      : declared && isAbout(details)
        ? undefined
        : 'from the README';
  return { value: `${summary || `Files of the ${name} project`}\n${wrapped(details ?? fallback)}\n`, doubt };
}

export function websiteOf(
  project: Project,
  name: string,
  { website }: Facts,
  { git }: Surroundings,
): Guessed | undefined {
  if (website && /^https?:\/\/\S+$/.test(website)) return { value: website.replace(/\.git$/, '') };
  const [, host, path] =
    /^(?:\w+:\/\/)?(?:[^@/]+@)?([\w-]+(?:\.[\w-]+)+)(?::\d+\/|[:/])([\w./~-]+?)(?:\.git)?\/?$/.exec(git.remote ?? '') ??
    [];
  if (host) return { value: `https://${host}/${path}`, doubt: "from git's remote" };
  const addresses = found(textOf(project, README), /(https?:\/\/[\w./~-]*[\w/])/g);
  const stem = name.replace(/^lib/, '');
  const value = addresses.find(
    (one) =>
      !/shields|badge|travis|codecov|coveralls|appveyor|repology/.test(one) &&
      (stemOf(one.replace(/\/$/, '')).toLowerCase().replace(/^lib/, '') === stem ||
        one.split('/')[2]?.split('.').includes(stem)),
  );
  return value ? { value: value.replace(/\.git$/, ''), doubt: 'from the README' } : undefined;
}

/** As Debian wants it: a phrase without the name, an article or a full stop. */
function summaryOf(text: string, names: readonly string[]): string {
  const [sentence = ''] = cleaned(text).split(/(?<=[\w)]{2})[.!] /);
  const [, subject = '', rest] =
    /^(?:The )?(\S+(?: \S+){0,2}?)(?: \([^)]*\))?(?: is| are|:| -+|,) (.+)/.exec(sentence) ?? [];
  const isNamed = /^(This|It)\b/.test(subject) || mentions(subject, names);
  const withoutArticle = (words: string): string => words.replace(/^(an?|the) /i, '');
  const phrase = withoutArticle(withoutName(withoutArticle((isNamed && rest) || sentence), names));
  const short =
    phrase.length <= WIDTH
      ? phrase
      : (first(phrase, /^(.{25,76}?)(?:[,;:]| \(| that | which )/) ?? wrapped(phrase).split('\n')[0] ?? '');
  return short
    .replace(/( (and|or|of|to|for|in|a|the|with))*[.,;:!\s]*$/, '')
    .replace(/^[a-z](?=[a-z-]* )/, (letter) => letter.toUpperCase());
}

function mentions(text: string, names: readonly string[]): boolean {
  const words = ` ${text.toLowerCase().replace(/[^\p{L}\d+]+/gu, ' ')} `;
  return names.some((name) =>
    ['', 'lib'].some((start) => words.includes(` ${start}${name.toLowerCase().replace(/[^\p{L}\d+]+/gu, ' ')} `)),
  );
}

/** "frob turns knobs" and "Frob Audio Kit" say the same without the name, with which lintian lets no summary start. */
function withoutName(sentence: string, names: readonly string[]): string {
  const [subject = '', ...rest] = sentence.split(' ');
  return names.includes(subject.toLowerCase()) && rest.length > 1 ? rest.join(' ') : sentence;
}

function sentencesOf(paragraph: string): string {
  const text = cleaned(paragraph);
  return text.length <= LONGEST && !text.endsWith(':') ? text : (first(text.slice(0, LONGEST), /^(.*[.!?]) /) ?? '');
}

/** Those that are prose, without Markdown's, reStructuredText's and HTML's marks. */
function paragraphsIn(text: string): string[] {
  return text
    .replace(/^(```|~~~)[\s\S]*?^\1|<!--[\s\S]*?-->/gm, '')
    .replace(/^.+\n[=~^*-]{3,}\s*$|^\s*(#|\[[^\]]*\]:|[=*-]{3,}|=head\d).*/gm, '\n')
    .replace(/\[!\[[^\]]*\][([][^)\]]*[)\]]\][([][^)\]]*[)\]]|!\[[^\]]*\][([][^)\]]*[)\]]/g, '')
    .replace(/\[([^\]]+)\](\([^)]*\)|\[[^\]]*\])?/g, '$1')
    .replace(/<\/?[a-z]\w*(\s[^>]*)?\/?>|\s*<https?:[^>]*>|`_*|\*\*?(?=\S)|(?<=\S)\*\*?|__|^> ?/gm, '')
    .split(/\n\s*\n/)
    .filter(
      (paragraph) =>
        /^\n* {0,3}\p{L}/u.test(paragraph) &&
        !/^\s*(copyright|please|see|if you|for more|to (build|install)|version \d)\b|\||^ {4}\W/im.test(
          paragraph.slice(0, 200),
        ),
    )
    .map(cleaned)
    .filter((paragraph) => paragraph.split(' ').length >= 4 && !ASIDES.test(paragraph));
}

function unroffed(text: string): string {
  return text
    .replace(/^\.(PP|LP|P|Pp|TP|IP|sp)\b.*/gm, '')
    .replace(/^\.(?:[BIR]{1,2}|Nm) +(.*)/gm, (_, words: string) => words.replaceAll('"', '').replace(/ (?=[(,.])/g, ''))
    .replace(/^['.].*\n/gm, '')
    .replace(/\\f(\(..|\[[^\]]*\]|.)|\\[&,/%|^]/g, '')
    .replace(/\\\(e[mn]/g, '-')
    .replace(/\\(.)/g, '$1');
}

function cleaned(text: string): string {
  return text.replace(/(?:[\s\p{Cc}\p{Cf}\p{Extended_Pictographic}\uFFFD]|\uFE0F)+/gu, ' ').trim();
}

function wrapped(text: string): string {
  return (text.match(new RegExp(`\\S.{0,${WIDTH - 1}}(?= |$)|\\S+`, 'g')) ?? []).join('\n');
}
