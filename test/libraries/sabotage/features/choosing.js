require('../sabotage')(['select', 'check', 'upload', 'dragTo']);
