type Release = () => Promise<void>;

let registry: FinalizationRegistry<Release> | undefined;

/**
 * Runs `release` in silence once `owner` has been collected, for what a caller may forget to close. `release` must not
 * refer to `owner`, even through the scope that it was made in. Returns the function that releases it on purpose.
 */
export function releasedIfForgotten(owner: object, release: Release): Release {
  registry ??= new FinalizationRegistry((forgotten) => void forgotten().catch(() => undefined));
  registry.register(owner, release, owner);
  return () => {
    registry?.unregister(owner);
    return release();
  };
}
