/** The file in which a package lists the modules that it holds, with their texts. People read it, and so does the SBOM. */
import { unique } from '../collections.ts';
import type { Component } from '../sbom/component.ts';
import { moduleOf } from '../sbom/inventory/modules.ts';
import { licenseReference } from '../sbom/licenses.ts';
import { lines } from '../shell.ts';
import type { HeldModule, LegalText } from './module.ts';
import type { Terms } from './terms.ts';

/**
 * Below a package's folder of licences. The slim images of Debian and Ubuntu install nothing in /usr/share/doc but files
 * of this name.
 */
export const NOTICES = { folder: 'third-party', name: 'copyright' } as const;
export const NOTICES_PATH = /(^|\/)usr\/share\/(doc|licenses)\/[^/]+\/third-party(\/[^/]+)?\/copyright$/;

const HEAD = 'This package holds, or may hold, the code of these modules. Each text follows once, under its number.\n';
const UNCERTAIN = 'Held: perhaps';
const headingOf = (number: number): string => `\n${'='.repeat(32)} Text ${number} ${'='.repeat(32)}\n\n`;
const REFERENCE = /LicenseRef-text-(\d+)/g;

export function noticesOf(all: readonly (HeldModule & Terms)[]): { text: string; modules: HeldModule[] } {
  const texts = unique(all.flatMap((one) => one.texts.map(({ text }) => text)));
  const numbers = new Map(texts.map((text, index) => [text, index + 1]));
  const oneLine = (text: string): string => text.replace(/\s+/g, ' ');
  const listed = all.map(({ type, name, version, isStandard, isUncertain, supplier, licences, texts: own }) => {
    const license = expressionOf(licences, ({ text }) => `LicenseRef-text-${numbers.get(text)}`);
    const paragraph = [
      `Module: ${type} ${name} ${version ?? ''}`.trimEnd(),
      `License: ${license ?? 'unknown'}`,
      ...(isUncertain ? [`${UNCERTAIN}, as the build left no record of what went in`] : []),
      ...(supplier ? [`From: ${supplier.name} ${supplier.version}`] : []),
      ...own.map((one) => `Text ${numbers.get(one.text)}: ${one.name}`),
    ];
    const module = { type, name, version, isStandard, isUncertain, license, supplier };
    return { module, text: lines(paragraph.map(oneLine)) };
  });
  const parts = [
    HEAD,
    ...listed.map(({ text }) => `\n${text}\n`),
    ...texts.map((text, index) => `${headingOf(index + 1)}${text}\n`),
  ];
  return { text: parts.join(''), modules: listed.map(({ module }) => module) };
}

function expressionOf(licences: Terms['licences'], referenceOf: (text: LegalText) => string): string | undefined {
  const all = unique(licences.map((one) => (typeof one === 'string' ? one : referenceOf(one))));
  return all.map((one) => (all.length > 1 && one.includes(' OR ') ? `(${one})` : one)).join(' AND ') || undefined;
}

/** Reads what `noticesOf` writes. */
export function noticedModules(notices: string): Component[] {
  if (!notices.startsWith(HEAD)) return [];
  const between = (number: number): string => {
    const start = number > 0 ? notices.indexOf(headingOf(number)) + headingOf(number).length : 0;
    const end = notices.indexOf(headingOf(number + 1), start);
    return notices.slice(start, end < 0 ? undefined : end).trimEnd();
  };
  const paragraphs = between(0).matchAll(
    /^Module: (golang|cargo|npm|pypi|generic) (\S+)(?: (.*))?\nLicense: (.*)\n?(.*)/gm,
  );
  return [...paragraphs].flatMap(([, type, name = '', version, expression = '', next]) => {
    const licenseTexts: Record<string, { name: string; text: string }> = {};
    const license = expression.replace(REFERENCE, (_, number) => {
      const text = between(Number(number));
      const id = licenseReference(name, text);
      licenseTexts[id] = { name: `The terms of ${name}`, text };
      return id;
    });
    const licensed = license === 'unknown' ? {} : { license, licenseTexts };
    const marked = next?.startsWith(UNCERTAIN) ? { isUncertain: true } : {};
    return moduleOf(type as HeldModule['type'], name, version).map((one) => ({ ...one, ...licensed, ...marked }));
  });
}
