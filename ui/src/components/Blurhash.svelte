<!-- @component An image's blurhash, or a blank where it has none. -->
<script lang="ts">
  import Image from "@lucide/svelte/icons/image";
  import { decode, isBlurhashValid } from "blurhash";
  import { grey } from "./grey.svelte";

  const { hash, label = "Blurred image" }: { hash: string | null; label?: string } = $props();
  const [WIDTH, HEIGHT] = [24, 18];
  void grey.load();

  function draw(canvas: HTMLCanvasElement) {
    const context = canvas.getContext("2d");
    context?.clearRect(0, 0, WIDTH, HEIGHT);
    if (!context || !hash || !isBlurhashValid(hash).result) return;
    const image = context.createImageData(WIDTH, HEIGHT);
    image.data.set(decode(hash, WIDTH, HEIGHT));
    context.putImageData(image, 0, 0);
  }
</script>

<span role="img" aria-label={label}>
  <canvas width={WIDTH} height={HEIGHT} class:grey={grey.on} {@attach draw}></canvas>
  {#if !hash}<Image aria-hidden="true" />{/if}
</span>

<style>
  span {
    display: inline-grid;
    flex: none;
    place-items: center;
    align-self: flex-start;
    color: var(--text-muted);
    vertical-align: top;
  }
  span > :global(*) {
    grid-area: 1 / 1;
  }
  canvas {
    display: block;
    width: 128px;
    height: 96px;
    border-radius: var(--radius);
    background: var(--hover);
  }
  .grey {
    filter: grayscale(1);
  }
</style>
