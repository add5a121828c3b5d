import { redirect } from '@sveltejs/kit';
import { env } from '$env/dynamic/private';
import { greet } from '$lib/greet';
import type { Actions, PageServerLoad } from './$types';

export const load: PageServerLoad = ({ cookies }) => ({
  greeting: greet(cookies.get('name')),
  database: env.DATABASE ?? 'development',
});

export const actions: Actions = {
  async default({ request, cookies }) {
    cookies.set('name', String((await request.formData()).get('name')), { path: '/' });
    redirect(303, '/');
  },
};
