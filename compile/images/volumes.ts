import { file, mkdir, type State } from '../../llb/index.ts';
import type { Service } from '../../spec/index.ts';
import type { Compilation } from '../model/build.ts';
import type { ImageConfig } from '../model/image-config.ts';

/**
 * A new volume takes its owner from the image's folder, and without one is root's. So the image of a service gets the
 * folders that it lacks, as its own user's.
 */
export function withVolumeFolders(
  { recipe }: Compilation,
  { state, config }: { readonly state: State; readonly config: ImageConfig },
  runsInIt: (service: Service) => boolean,
): State {
  const services = Object.values(recipe.services ?? {}).filter(runsInIt);
  const [user, group] = (config.config?.User ?? '').split(':').map((one) => (/^\d+$/.test(one) ? Number(one) : one));
  if (!user) return state;
  const folders = services.flatMap(({ volumes = [] }) =>
    volumes.map((path) => mkdir(path, { owner: { user, group } })),
  );
  return file(state, folders, { name: "make the volumes' folders" });
}
