// Where a newcomer should start.

import { html, type TemplateResult } from "lit";

export const WELCOME: TemplateResult = html`<nav class="welcome" aria-label="Where to start">
  <a href="tour/">
    <svg viewBox="0 0 28 28" aria-hidden="true">
      <circle class="sun" cx="14" cy="14" r="13"></circle>
      <path class="glasses" d="M3 10h22v2h-1v2.5a4.5 4 0 0 1-9 0V12h-2v2.5a4.5 4 0 0 1-9 0V12H3z"></path>
    </svg>
    <b>Take the tour</b> <span>Five minutes, no equations</span>
  </a>
  <a href="lessons/">
    <svg viewBox="0 0 28 28" aria-hidden="true">
      <path class="book" d="M14 8C11 5.5 6.5 5 3 5.5v16c3.5-.5 8 0 11 2.5 3-2.5 7.5-3 11-2.5v-16c-3.5-.5-8 0-11 2.5v16"></path>
    </svg>
    <b>Lessons</b> <span>The physics, step by step</span>
  </a>
</nav>`;
