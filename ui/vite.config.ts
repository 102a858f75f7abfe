import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [svelte()],
  resolve: { alias: { $ui: "/src" } },
  build: { target: "safari16", cssCodeSplit: false, reportCompressedSize: false },
  test: { include: ["src/**/*.test.ts"] },
});
