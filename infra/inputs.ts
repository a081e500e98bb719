import { cpSync, existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { Annotations, IgnoreMode, SymlinkFollowMode } from "aws-cdk-lib";
import type { Role } from "aws-cdk-lib/aws-iam";
import { Asset } from "aws-cdk-lib/aws-s3-assets";
import { Construct } from "constructs";
import { InputError, messageOf, PetError } from "../analysis/errors.ts";
import { partsOf } from "../analysis/pet-parts.ts";
import type { Suite } from "../analysis/schemas/config.ts";
import type { Browser } from "../analysis/schemas/names.ts";
import type { Pet } from "../analysis/schemas/pet.ts";
import type { PlannedPet } from "../analysis/schemas/plan.ts";
import type { Platform } from "../analysis/schemas/platform.ts";
import { isBuiltInPopulation } from "../analysis/schemas/population-config.ts";
import type { DeployedSuite } from "../functions/plan/documents.ts";
import { renameFonts, renamePetFiles, type StoredFile, systemFontPath } from "../layers/aws/stored-files.ts";
import type { Variables } from "../layers/aws/variables.ts";
import { fontFolders } from "../layers/driver/environment.ts";
import { LIMITS, MIB } from "../layers/pets/limits.ts";
import { listFolder } from "../layers/pets/list-folder.ts";
import { copyProfile } from "../layers/pets/profile.ts";
import { scratchFolder } from "./code.ts";
import { allowObjects } from "./storage.ts";

/** Every Lambda job fetches its fonts anew, and a desktop's folder of Noto can hold hundreds of megabytes. */
const LARGEST_FONT_FOLDER_MB = 50;

/** Uploads the suite and the files that it names, as CDK assets. */
export class Inputs extends Construct {
  readonly deployed: DeployedSuite;
  /** Tells a function where the suite is. */
  readonly variables: Variables;
  readonly #suite: Asset;
  readonly #files = new Map<string, StoredFile>();

  constructor(scope: Construct, id: string, { suite, usesLambda }: { suite: Suite; usesLambda: boolean }) {
    super(scope, id);
    const pets = suite.pets.map((pet) => this.#uploadPet(pet));
    const platforms = suite.platforms.map((platform) =>
      renameFonts(platform, (font) => this.#uploadOwn(font, `The fonts of ${platform.id}`)),
    );
    if (usesLambda) for (const platform of suite.platforms) this.#uploadSystemFonts(platform);
    const { population } = suite;
    const populationFile =
      population && !isBuiltInPopulation(population.path)
        ? this.#upload(population.path, "The population")
        : undefined;
    this.deployed = {
      suite: {
        ...suite,
        pets,
        platforms,
        population: populationFile ? { ...population, path: populationFile.path } : population,
      },
      files: [...this.#files.values()],
      populationFile,
    };
    const path = join(scratchFolder(), "suite.json");
    writeFileSync(path, JSON.stringify(this.deployed));
    this.#suite = new Asset(this, "Suite", { path });
    this.variables = { INPUTS_BUCKET: this.#suite.s3BucketName, SUITE_KEY: this.#suite.s3ObjectKey };
  }

  /** CDK's own grant would open the whole asset bucket, which also holds the population and other apps' files. */
  allowReading(role: Role, files: readonly StoredFile[]): void {
    // One statement each, so that CDK can spread a long list over several policies.
    for (const key of [this.#suite.s3ObjectKey, ...files.map((file) => file.key)]) {
      allowObjects(role, ["GetObject"], this.#suite.bucket, [key]);
    }
  }

  #uploadPet(pet: Pet): PlannedPet {
    try {
      // People name a temporary add-on by its manifest.
      return renamePetFiles(pet, (path) =>
        this.#uploadOwn(basename(path) === "manifest.json" ? dirname(path) : path, "Its file", (own) =>
          stagePetFile(own, partsOf(pet).some(({ profile }) => profile === path) ? pet.browser : undefined),
        ),
      );
    } catch (error) {
      Annotations.of(this).addWarningV2(
        `maskmeter:pet:${pet.id}`,
        `${pet.id} will be reported as failed. ${messageOf(error)}`,
      );
      // Reports may be public, so the message leaves out the paths of this machine.
      const named = renamePetFiles(pet, (path) => basename(path));
      const message =
        error instanceof PetError
          ? error.message
          : "its files were missing or unreadable when the stack was deployed";
      return { ...named, unavailable: { status: "failed", message } };
    }
  }

  /** Without them, every platform would draw alike in Lambda, and fonts and canvas would stay inconclusive. */
  #uploadSystemFonts(platform: Platform): void {
    const folders = fontFolders(platform);
    for (const [index, name] of (platform.fonts ?? []).entries()) {
      const [folder = "", path] = [folders[index], systemFontPath(name)];
      if (isOwn(name) || this.#files.has(path)) continue;
      if (existsSync(folder) && bytesIn(folder) <= LARGEST_FONT_FOLDER_MB * 1e6) {
        this.#files.set(path, { ...this.#upload(folder, "A font folder"), path });
      } else {
        Annotations.of(this).addWarningV2(
          `maskmeter:fonts:${name}`,
          `Chromium in Lambda will do without ${folder}, which is missing here or holds more than ${LARGEST_FONT_FOLDER_MB} MB. PETs with "runner: desktop" get it from the image.`,
        );
      }
    }
  }

  #uploadOwn(path: string, what: string, stage = (own: string): string => own): string {
    if (!isOwn(path)) return path;
    const file = this.#files.get(path) ?? this.#upload(existsSync(path) ? stage(path) : path, what);
    this.#files.set(path, file);
    return file.path;
  }

  #upload(path: string, what: string): StoredFile {
    if (!existsSync(path)) throw new InputError(`${what}, ${path}, does not exist.`);
    const asset = new Asset(this, `File${this.node.children.length}`, {
      path,
      followSymlinks: SymlinkFollowMode.ALWAYS,
      exclude: [".git", "cdk.out", "maskmeter-out"],
      ignoreMode: IgnoreMode.GIT,
    });
    return {
      path: `uploads/${asset.assetHash.slice(0, 12)}/${basename(path)}`,
      key: asset.s3ObjectKey,
      isFolder: statSync(path).isDirectory(),
    };
  }
}

/** Only what a run would read is uploaded, and a run's limits hold here already. `profileOf` marks a profile. */
function stagePetFile(path: string, profileOf?: Browser): string {
  const status = statSync(path);
  if (!status.isDirectory()) {
    if (status.size <= LIMITS.packedBytes) return path;
    throw new PetError("failed", `its file exceeds the limit of ${LIMITS.packedBytes / MIB} MiB`);
  }
  const copy = join(scratchFolder(), basename(path));
  mkdirSync(copy);
  if (profileOf) copyProfile(path, copy, profileOf);
  else for (const file of listFolder(path)) cpSync(join(path, file), join(copy, file), { dereference: true });
  return copy;
}

/** Addresses, names of built-in fonts and the files of the image's packages are not. */
function isOwn(path: string): boolean {
  return isAbsolute(path) && !path.startsWith("/usr/share/");
}

function bytesIn(path: string): number {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  return readdirSync(path).reduce((bytes, name) => bytes + bytesIn(join(path, name)), 0);
}
