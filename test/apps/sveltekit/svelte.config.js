import adapter from '@sveltejs/adapter-node';

// With a fixed version, the same source gives the same build.
export default { kit: { adapter: adapter(), version: { name: '1' } } };
