const LANES = Math.min(navigator.hardwareConcurrency, 4);

/** Runs a step for each item, side by side, with a folder for each lane. */
export async function inLanes(test, items, newFolder, stepOf) {
  const waiting = items.values();
  await Promise.all(Array.from({ length: LANES }, async () => {
    using folder = newFolder();
    folder.prefersThisProcess = false;
    for (const item of waiting) {
      // Steps may overlap only without the sanitizers.
      await test.step({ ...stepOf(item, folder), sanitizeOps: false, sanitizeResources: false, sanitizeExit: false });
    }
  }));
}
