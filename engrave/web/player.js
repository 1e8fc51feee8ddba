// <engrave-player> plays the score inside it. Times are the score's, in milliseconds.
//   data-tones  [start, end, MIDI key, velocity, 1 for a drum], in order of start
//   data-heads  [start, end, the data-note of a notehead], likewise
(() => {
  if (customElements.get("engrave-player")) return;

  const TICK = 25;
  const AHEAD = 1500; // a background tab gets a timer only once a second
  const LEAD_IN = 0.06; // seconds in which to schedule the first tones
  const REACH = 24; // pixels from a head's centre: a fingertip
  const PLAY = "M5 3l12 7-12 7z";
  const PAUSE = "M5 3h4v14H5zm6 0h4v14h-4z";
  const CONTROLS = `
    <style>
      div {
        position: sticky; bottom: 8px; justify-self: var(--engrave-controls, start);
        display: flex; align-items: center; gap: 8px; box-sizing: border-box;
        width: min(100%, 340px); margin: 4px 0; padding: 0 12px 0 2px; border-radius: 18px;
        background: #8883; backdrop-filter: blur(14px); font: 12px/1 system-ui, sans-serif;
      }
      button {
        flex: none; width: 36px; height: 36px; padding: 9px; border: 0; border-radius: 50%;
        background: none; color: inherit; cursor: pointer;
      }
      svg { display: block; fill: currentColor }
      input {
        flex: 1; width: 0; height: 24px; margin: 0; appearance: none; cursor: pointer; color: inherit;
        background: linear-gradient(#888a, #888a) center / 100% 3px no-repeat;
      }
      input::-webkit-slider-thumb { appearance: none; width: 12px; height: 12px; border-radius: 50%; background: currentColor }
      input::-moz-range-thumb { width: 12px; height: 12px; border: 0; border-radius: 50%; background: currentColor }
      label { display: contents }
      #position { flex: 1.5 }
      output { min-width: 2.8em; text-align: right; font-variant-numeric: tabular-nums }
      :focus-visible { outline: 2px solid; outline-offset: -2px; border-radius: 18px }
      @media print { div { display: none } }
    </style>
    <slot></slot>
    <div part="controls" role="group" aria-label="Player">
      <button type="button"><svg viewBox="0 0 20 20" aria-hidden="true"><path/></svg></button>
      <input id="position" type="range" aria-label="Position" min="0" value="0">
      <label>Tempo <input id="tempo" type="range" min="25" max="200" step="5" value="100"></label>
      <output aria-hidden="true"></output>
    </div>`;

  let audio, speaker, strings, noise; // shared, since browsers allow few contexts
  let playing = null; // one score at a time

  function wake() {
    if (!audio) {
      audio = new AudioContext();
      speaker = new DynamicsCompressorNode(audio, { threshold: -14, ratio: 8 });
      speaker.connect(audio.destination);
      strings = new PeriodicWave(audio, { imag: [0, 1, 0.45, 0.24, 0.15, 0.08, 0.05, 0.02, 0.02] });
      noise = audio.createBuffer(1, audio.sampleRate, audio.sampleRate);
      noise.getChannelData(0).forEach((_, at, samples) => (samples[at] = Math.random() * 2 - 1));
    }
    audio.resume();
  }

  // Like a struck string: bright at first, then mellow, and low notes ring longest.
  function string(key, loudness, start, end, out) {
    const frequency = 440 * 2 ** ((key - 69) / 12);
    const source = new OscillatorNode(audio, { periodicWave: strings, frequency });
    const cutoff = (hertz) => Math.min(hertz, audio.sampleRate / 2);
    const filter = new BiquadFilterNode(audio, { frequency: cutoff(frequency * 5 + 1200), Q: -3 });
    const level = new GainNode(audio, { gain: 0 });
    filter.frequency.setTargetAtTime(cutoff(frequency * 2 + 400), start, 0.4);
    level.gain.setTargetAtTime(loudness, start, 0.003);
    level.gain.setTargetAtTime(loudness / 5, start + 0.015, Math.sqrt(130 / frequency));
    level.gain.setTargetAtTime(0, Math.max(end - 0.02, start + 0.03), 0.04);
    source.connect(filter).connect(level).connect(out);
    source.start(start);
    source.stop(end + 0.35);
    return source;
  }

  // Filtered noise. The keys are General MIDI's: bass drums, toms, cymbals and hi-hats.
  function drum(key, loudness, start, end, out) {
    const [frequency, Q, gain, ring] =
      key < 37 ? [70, 2, 22, 0.07]
      : [41, 43, 45, 47, 48, 50].includes(key) ? [key * 14 - 480, 6, 22, 0.1]
      : [46, 49, 51, 52, 53, 55, 57, 59].includes(key) ? [7000, 0.7, 1, 0.2]
      : [42, 44].includes(key) ? [9000, 1, 1, 0.02]
      : [1600, 0.6, 2.5, 0.04];
    const source = new AudioBufferSourceNode(audio, { buffer: noise });
    const filter = new BiquadFilterNode(audio, { type: "bandpass", frequency, Q });
    const level = new GainNode(audio, { gain: loudness * gain });
    level.gain.setTargetAtTime(0, start, ring);
    source.connect(filter).connect(level).connect(out);
    source.start(start);
    return source;
  }

  // One stretch of playing at one tempo.
  class Run {
    constructor(tones, from, rate) {
      wake();
      Object.assign(this, { tones, from, rate, next: 0, sources: new Set() });
      this.began = audio.currentTime + LEAD_IN;
      this.out = new GainNode(audio);
      this.out.connect(speaker);
    }

    get position() {
      const heard = audio.currentTime - (audio.outputLatency || 0) - this.began;
      return this.from + Math.max(heard, 0) * 1000 * this.rate;
    }

    schedule() {
      const horizon = this.position + AHEAD * this.rate;
      const clock = (time) => this.began + Math.max(time - this.from, 0) / 1000 / this.rate;
      for (; this.tones[this.next]?.[0] < horizon; this.next++) {
        const [start, end, key, velocity, isDrum] = this.tones[this.next];
        if (end <= this.from || (isDrum && start < this.from)) continue;
        const loudness = 0.3 * (velocity / 127) ** 1.5;
        const source = (isDrum ? drum : string)(key, loudness, clock(start), clock(end), this.out);
        this.sources.add(source);
        source.onended = () => this.sources.delete(source);
      }
    }

    // With a short fade, since a sudden stop clicks.
    silence() {
      this.out.gain.setTargetAtTime(0, audio.currentTime, 0.015);
      for (const source of this.sources) source.stop(audio.currentTime + 0.1);
    }
  }

  const onScreen = (box) => box.width > 0 && box.bottom > 0 && box.top < innerHeight;

  customElements.define("engrave-player", class extends HTMLElement {
    #run = null;
    #position = 0;
    #lit = new Set();
    #timer; #tones; #heads; #length; #drawn; #button; #slider; #tempo;

    connectedCallback() {
      if (this.shadowRoot) return;
      this.#tones = JSON.parse(this.dataset.tones);
      this.#heads = JSON.parse(this.dataset.heads);
      this.#length = [...this.#tones, ...this.#heads].reduce((last, [, end]) => Math.max(last, end), 0);
      const root = this.attachShadow({ mode: "open" });
      root.innerHTML = CONTROLS;
      [this.#button, this.#slider, this.#tempo] = root.querySelectorAll("button, input");
      this.#slider.max = Math.ceil(this.#length / 1000);
      this.#button.onclick = () => (this.#run ? this.pause() : this.play());
      this.#slider.oninput = () => this.#seek(this.#slider.value * 1000);
      this.#tempo.oninput = () => this.#seek(this.#run?.position ?? this.#position);
      root.querySelector("slot").onclick = (event) => this.#startNear(event);
      // Themes and notebooks have their own uses for the arrows and the space bar.
      root.querySelector("div").onkeydown = (event) => event.key === "Tab" || event.stopPropagation();
      this.#showControls();
    }

    disconnectedCallback() {
      this.pause();
    }

    play() {
      playing?.pause();
      playing = this;
      if (this.#position >= this.#length) this.#position = 0;
      this.#run = new Run(this.#tones, this.#position, this.#tempo.value / 100);
      this.#timer = setInterval(() => this.#tick(), TICK);
      this.#tick();
    }

    pause() {
      if (!this.#run) return;
      this.#position = this.#run.position;
      this.#run.silence();
      this.#halt();
    }

    #halt() {
      clearInterval(this.#timer);
      playing = this.#run = null;
      this.#light([]);
      this.#showControls();
    }

    #tick() {
      this.#position = this.#run.position;
      if (this.#position >= this.#length) {
        this.#position = 0;
        return this.#halt();
      }
      this.#run.schedule();
      this.#light(this.#sounding());
      this.#showControls();
    }

    #seek(position) {
      const resume = this.#run && position < this.#length;
      this.pause();
      this.#position = position;
      if (resume) return this.play();
      this.#light(position ? this.#sounding() : []);
      this.#showControls();
    }

    // Of a repeated note, the time nearest to where the music has come.
    #startNear({ clientX, clientY }) {
      let note, least = REACH;
      for (const [, , number] of this.#heads) {
        for (const head of this.#elements(number)) {
          const { x, y, width, height } = head.getBoundingClientRect();
          const distance = Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
          if (width && distance < least) [note, least] = [number, distance];
        }
      }
      const starts = this.#heads.filter((head) => head[2] === note).map(([start]) => start);
      if (!starts.length) return;
      this.pause();
      const away = (time) => Math.abs(time - this.#position);
      this.#position = starts.reduce((best, start) => (away(start) < away(best) ? start : best));
      this.play();
    }

    // A note has a head in each layout. They are found late: the parser may not have come to them.
    #elements(note) {
      if (!this.#drawn) {
        this.#drawn = {};
        for (const head of this.querySelectorAll("[data-note]")) {
          (this.#drawn[head.dataset.note] ??= []).push(head);
        }
      }
      return this.#drawn[note] ?? [];
    }

    #sounding() {
      const now = this.#position;
      return this.#heads.filter(([start, end]) => start <= now && now < end).flatMap((head) => this.#elements(head[2]));
    }

    #light(heads) {
      const before = this.#lit;
      this.#lit = new Set(heads);
      for (const head of before) if (!this.#lit.has(head)) head.classList.remove("sounding");
      const fresh = heads.filter((head) => !before.has(head));
      for (const head of fresh) head.classList.add("sounding");
      if (fresh.length) this.#follow(fresh);
    }

    // The page follows the music from system to system, unless the reader has scrolled away.
    #system = null;
    #follow(heads) {
      const head = heads.find((head) => head.getBoundingClientRect().width);
      const last = this.#system;
      this.#system = head?.closest(".system") ?? last;
      if (!last || last === this.#system || !onScreen(last.getBoundingClientRect())) return;
      const { top, bottom, height } = this.#system.getBoundingClientRect();
      if (top < 0 || bottom > this.#button.getBoundingClientRect().top) {
        const calm = matchMedia("(prefers-reduced-motion)").matches;
        const block = height < innerHeight ? "center" : "start";
        this.#system.scrollIntoView({ block, behavior: calm ? "instant" : "smooth" });
      }
    }

    #showControls() {
      const seconds = Math.floor(this.#position / 1000);
      const set = (element, name, value) => element.getAttribute(name) === value || element.setAttribute(name, value);
      set(this.#button, "aria-label", this.#run ? "Pause" : "Play");
      set(this.#button.querySelector("path"), "d", this.#run ? PAUSE : PLAY);
      set(this.#slider, "aria-valuetext", `${Math.floor(seconds / 60)}:${`${seconds % 60}`.padStart(2, 0)}`);
      set(this.#tempo, "aria-valuetext", `${this.#tempo.value}%`);
      this.#slider.value = seconds;
      this.shadowRoot.querySelector("output").value = `${this.#tempo.value}%`;
    }
  });
})();
