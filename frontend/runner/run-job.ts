import { type ContainerJob, failureOf } from '../../compile/testing/job.ts';
import { runActions } from './actions.ts';
import { thisContainer } from './place.ts';

/** Runs one test in this container. The failure names the action that failed first, or the service. */
export async function runJob(job: ContainerJob): Promise<string | undefined> {
  const test = async (): Promise<string | undefined> => {
    const failed = await runActions(job, thisContainer);
    return failed && failureOf(failed.index);
  };
  return job.services ? (await import('./services.ts')).withServices(job.services, job.user, test) : test();
}
