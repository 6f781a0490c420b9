let asking: Promise<boolean> | undefined;

/**
 * Asks the browser not to clear this site's storage, and tells whether it agreed. Firefox puts the question to the
 * user, so call this only once there is something to lose.
 */
export function askForLastingStorage(): Promise<boolean> {
  asking ??= (async () => navigator.storage.persist())().catch(() => false);
  return asking;
}

export function hasLastingStorage(): Promise<boolean> {
  return (async () => navigator.storage.persisted())().catch(() => false);
}
