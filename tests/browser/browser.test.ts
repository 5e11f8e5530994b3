// One file for all of these, so that the package is packed and installed once and they run one after another.
import './bundlers.suite.js';
import './agreement.suite.js';
import './worker.suite.js';
import './camera.suite.js';
import './crt-panel.suite.js';
import './viewer.suite.js';
import './manual.suite.js';
