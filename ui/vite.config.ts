import { svelte } from "@sveltejs/vite-plugin-svelte";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [svelte()],
  build: { target: "safari15", assetsInlineLimit: 0, chunkSizeWarningLimit: 1500 },
});
