<script lang="ts">
  let { data } = $props();
</script>

<h1>{data.greeting}</h1>
<p>{data.database}</p>
<form method="POST"><label>Name <input name="name" /></label><button>Sign in</button></form>
