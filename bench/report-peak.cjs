// Preloaded into each measured process: writes its peak memory, in kB, where the benchmark reads it.
process.on('exit', () => {
  require('node:fs').writeFileSync(process.env.LORE_BENCH_PEAK, String(process.resourceUsage().maxRSS));
});
