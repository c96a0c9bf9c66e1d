import { type Builder, type BuilderOf, fail, LANGUAGES, locate, overlay, type Variant } from '../../spec/index.ts';
import type { Scheduled } from '../steps/order.ts';
import type { BuilderKind } from './builder.ts';
import { custom } from './custom.ts';
import type { Draft } from './draft.ts';
import { node } from './node.ts';
import { php } from './php.ts';
import { python } from './python.ts';
import { refine } from './refine.ts';
import { ruby } from './ruby.ts';

type Kind = keyof Builder;
type Builders = Pick<Variant, 'builders' | 'builder' | (typeof LANGUAGES)[number]>;

const KINDS: { readonly [K in Kind]: BuilderKind<BuilderOf<K>> } = { custom, node, php, python, ruby };

/** A builder with its settings. One for a language is named after it, so that a custom one can hook onto it. */
export interface Bound extends Scheduled {
  readonly kind: Kind;
  readonly settings: BuilderOf<Kind>;
  prepare(draft: Draft): Promise<Draft>;
  finish(draft: Draft): Draft;
}

/** Custom builders add up. One for a language merges into the new one of that language, and takes its place. */
export function mergeBuilders(base: Builders, over: Builders): Builders {
  const inherited = base.builders ?? [];
  const kept = inherited.filter((old) => old.custom || !over.builders?.some((one) => one[kindOf(old)]));
  const added = (over.builders ?? []).map((one) => {
    const kind = kindOf(one);
    const old = one.custom ? undefined : inherited.find((other) => other[kind]);
    return old ? overlay(one, { [kind]: merged(kind, old[kind], one[kind]) }) : one;
  });
  return {
    builders: [...kept, ...added],
    builder: merged('custom', base.builder, over.builder),
    ...Object.fromEntries(LANGUAGES.map((kind) => [kind, merged(kind, base[kind], over[kind])])),
  };
}

/** Those of `builders` as they are written, or else those of the standalone keys. */
export function buildersOf(variant: Builders): Bound[] {
  const standalone = ([...LANGUAGES, 'builder'] as const).filter((key) => Object.keys(variant[key] ?? {}).length > 0);
  const [other] = standalone;
  if (other && variant.builders?.length) {
    const message = `"${other}" cannot be combined with "builders", even through "includes": move it into that list`;
    fail(message, locate(variant[other]));
  }
  const all: readonly Builder[] = other
    ? standalone.map((key) => ({ [key === 'builder' ? 'custom' : key]: variant[key] }))
    : (variant.builders ?? []);
  return all.map((one) => bind(kindOf(one), one));
}

function bind<K extends Kind>(kind: K, builder: Builder): Bound {
  const { prepare, finish } = KINDS[kind];
  const settings = builder[kind] as BuilderOf<K>;
  return overlay<Bound>((builder.custom ?? { name: kind }) as Bound, {
    kind,
    settings,
    prepare: (draft) => prepare(draft, settings),
    finish: (draft) => finish?.(draft, settings) ?? draft,
  });
}

function merged<K extends Kind>(kind: K, base?: BuilderOf<K>, over?: BuilderOf<K>): BuilderOf<K> | undefined {
  return base && over ? (KINDS[kind].merge ?? refine)(base, over) : (over ?? base);
}

function kindOf(builder: Builder): Kind {
  return LANGUAGES.find((kind) => builder[kind]) ?? 'custom';
}
