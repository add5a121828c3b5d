require('../sabotage')(['fill', 'clear', 'type']);
