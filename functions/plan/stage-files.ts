import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { messageOf, PetError } from "../../analysis/errors.ts";
import type { Partner } from "../../analysis/schemas/pet.ts";
import type { PlannedPet } from "../../analysis/schemas/plan.ts";
import type { Bucket } from "../../layers/aws/bucket.ts";
import { dataKeys } from "../../layers/aws/layout.ts";
import { pathsOf, type StoredFile } from "../../layers/aws/stored-files.ts";
import { withScratchFolder } from "../../layers/driver/guard.ts";
import { sha256Of } from "../../layers/pets/digest.ts";
import { fetchExtension } from "../../layers/pets/fetch.ts";
import { blame } from "../../layers/pets/partners.ts";
import { remoteOf } from "../../layers/pets/remote.ts";
import type { DeployedSuite } from "./documents.ts";

interface Staging {
  readonly run: string;
  readonly deployed: DeployedSuite;
  readonly inputs: Bucket;
  readonly data: Bucket;
}

interface Staged {
  readonly planned: PlannedPet;
  readonly files?: readonly StoredFile[];
}

/** A source that hangs must cost only its own PET, not the function's whole time. */
const DOWNLOAD_SECONDS = 600;

/**
 * Copies every PET's files to where runners may read them. A download happens here, once, so that all of a
 * run's jobs measure the same version, and no runner needs a way to the stores.
 */
export async function stageFiles(staging: Staging): Promise<{ pets: PlannedPet[]; files: StoredFile[] }> {
  const files: StoredFile[] = [];
  const { suite } = staging.deployed;
  const faults = new Map<string, string>();
  for (const file of staging.deployed.files) {
    try {
      const key = await withScratchFolder(async (folder) => {
        await staging.inputs.download(file.key, join(folder, "file"));
        return store(join(folder, "file"), staging);
      });
      files.push({ ...file, key });
    } catch (error) {
      if (!pathsOf(suite.pets, []).has(file.path)) throw error;
      faults.set(file.path, messageOf(error));
    }
  }
  const deadline = AbortSignal.timeout(DOWNLOAD_SECONDS * 1000);
  const pets: PlannedPet[] = [];
  for (const pet of suite.pets) {
    const fault = [...pathsOf([pet], [])].map((path) => faults.get(path)).find(Boolean);
    const staged = fault ? unstaged(pet, fault) : await download(pet, staging, deadline);
    pets.push(staged.planned);
    files.push(...(staged.files ?? []));
  }
  return { pets, files };
}

async function download(pet: PlannedPet, staging: Staging, signal: AbortSignal): Promise<Staged> {
  if (pet.unavailable) return { planned: pet };
  const files: StoredFile[] = [];
  const fetchPart = async ({ extension: source }: Partner, place: string) => {
    if (source === undefined || !remoteOf(source)) return undefined;
    return withScratchFolder(async (folder) => {
      const { file, version, users } = await fetchExtension(source, { folder, signal });
      const path = `downloads/${place}/${basename(file)}`;
      files.push({ path, key: await store(file, staging), isFolder: false });
      return { extension: path, version, users };
    });
  };
  try {
    const own = await fetchPart(pet, pet.id);
    const planned: PlannedPet = {
      ...pet,
      ...own,
      users: pet.users ?? (pet.partners ? undefined : own?.users),
    };
    for (const partner of pet.partners ?? []) {
      const fetched = await fetchPart(partner, `${pet.id}/with/${partner.id}`).catch((error: unknown) =>
        Promise.reject(blame(partner.id, error)),
      );
      if (fetched)
        planned.partners = planned.partners?.map((other) =>
          other === partner ? { ...partner, extension: fetched.extension } : other,
        );
    }
    return { planned, files };
  } catch (error) {
    if (error instanceof PetError)
      return { planned: { ...pet, unavailable: { status: error.status, message: error.message } } };
    if (!signal.aborted) return unstaged(pet, messageOf(error));
    const message = `the run's downloads took more than ${DOWNLOAD_SECONDS} seconds`;
    return { planned: { ...pet, unavailable: { status: "skipped", message } } };
  }
}

function unstaged(pet: PlannedPet, cause: string): Staged {
  const message = `its files could not be staged: ${cause}`;
  return { planned: { ...pet, unavailable: { status: "failed", message } } };
}

/** The key is the content's hash, so two tries at planning cannot overwrite each other's files. */
async function store(path: string, { run, data }: Staging): Promise<string> {
  const key = dataKeys.file(run, sha256Of(await readFile(path)));
  await data.upload(key, path);
  return key;
}
