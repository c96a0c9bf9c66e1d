import { readFile } from 'node:fs/promises';
import { registryAddress } from './daemons.ts';

/** An SPDX document, with what tests ask of one. */
export async function readSbom(path: string) {
  const document = JSON.parse(await readFile(path, 'utf8'));
  const elements = new Map([...document.packages, ...(document.files ?? [])].map((one) => [one.SPDXID, one]));
  const having = (type: string, end: string) =>
    document.relationships.filter((one) => one.relationshipType === type).map((one) => elements.get(one[end]));
  return {
    ...document,
    purls: document.packages.flatMap(({ externalRefs = [] }) => externalRefs.map((one) => one.referenceLocator)),
    /** The elements from which, and to which, a kind of relationship leads. */
    from: (type: string) => having(type, 'spdxElementId'),
    to: (type: string) => having(type, 'relatedSpdxElement'),
  };
}

/** The configuration and the attested statements of the tag `1` of a repository in the suite's registry. */
export async function pushedImage(name: string) {
  const accept = 'application/vnd.oci.image.index.v1+json,application/vnd.oci.image.manifest.v1+json';
  const get = async (path: string) =>
    (await fetch(`http://${await registryAddress()}/v2/${name}/${path}`, { headers: { accept } })).json();
  const { manifests } = await get('manifests/1');
  const [image, { layers }] = await Promise.all(manifests.map(({ digest }) => get(`manifests/${digest}`)));
  return {
    config: (await get(`blobs/${image.config.digest}`)).config,
    statements: await Promise.all(layers.map(({ digest }) => get(`blobs/${digest}`))),
  };
}

export async function attestedSboms(name: string) {
  const { statements } = await pushedImage(name);
  return statements.filter((one) => one.predicateType === 'https://spdx.dev/Document').map((one) => one.predicate);
}
