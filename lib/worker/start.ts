// The worker's entry point. Its two parts are bundled apart, so that the driver thread is already
// starting while the far larger one is parsed.
import './bridge';
import './index';
