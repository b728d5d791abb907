// All tests of the playground, in one Chromium.

import "./editing.test.js";
import "./files.test.js";
import "./keeping.test.js";
import "./links.test.js";
import "./looks.test.js";
import "./skips.test.js";
import "./teaching.test.js";
