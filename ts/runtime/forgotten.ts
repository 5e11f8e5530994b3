type Release = () => Promise<void>;

let registry: FinalizationRegistry<Release> | undefined;

/** Made inside the function below, this would share its scope, and so keep the first owner alive for ever. */
const releaseInSilence = (release: Release): void => void release().catch(() => undefined);

/**
 * Runs `release` in silence once `owner` has been collected, for what a caller may forget to close. `release` must not
 * refer to `owner`, even through the scope that it was made in. Returns the function that releases it on purpose.
 */
export function releasedIfForgotten(owner: object, release: Release): Release {
  registry ??= new FinalizationRegistry(releaseInSilence);
  registry.register(owner, release, owner);
  return () => {
    registry?.unregister(owner);
    return release();
  };
}
