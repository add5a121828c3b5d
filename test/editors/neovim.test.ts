import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromConda } from '../support/conda';
import { expectExit, project, ROOT, start } from '../support/project';

const SESSION = `
local seen = {}
local function ask(method, more)
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more or {})
  return vim.lsp.buf_request_sync(0, method, params, 30000)[1].result
end
local function await(condition) assert(vim.wait(30000, condition), debug.traceback()) end
local function line(number) return vim.fn.getline(number) end

vim.cmd.edit('features/a.spec')
await(function() return #vim.diagnostic.get(0) > 0 end)
local mistake = vim.diagnostic.get(0)[1]
seen.marked = line(mistake.lnum + 1):sub(mistake.col + 1, mistake.end_col)
vim.api.nvim_win_set_cursor(0, { mistake.lnum + 1, mistake.col })
vim.lsp.buf.code_action({ apply = true })
await(function() return #vim.diagnostic.get(0) == 0 end)

vim.api.nvim_win_set_cursor(0, { 2, 3 })
seen.offered = vim.tbl_map(function(item) return item.label end, ask('textDocument/completion'))
seen.help = ask('textDocument/hover').contents.value
await(function() return #(vim.lsp.semantic_tokens.get_at_pos(0, 1, 4) or {}) > 0 end)
seen.colour = vim.lsp.semantic_tokens.get_at_pos(0, 1, 4)[1].type
vim.lsp.buf.rename('arrive')
await(function() return line(2) == 'do arrive' end)
vim.lsp.buf.format({ timeout_ms = 30000 })
vim.lsp.buf.definition()
await(function() return vim.fn.expand('%:t') == 'steps.spec' end)
vim.cmd('silent wall')
io.stdout:write(vim.json.encode(seen))
`;

describe('Neovim', () => {
  it('marks, mends, completes, colours, renames and formats, with the set-up of the docs', async function () {
    const nvim = await fromConda(this, 'nvim', 'bin/nvim', 'nvim');
    const [, setUp] = /```text\n(vim\.filetype[^]*?)```/.exec(
      readFileSync(join(ROOT, 'docs/editors.md'), 'utf8'),
    );
    const command = [process.execPath, join(ROOT, 'bin/specford.js')].map((word) =>
      JSON.stringify(word),
    );
    const { folder, read } = project({
      'package.json': '{}',
      'init.lua': setUp.replace("'npx', '--no', 'specford'", command.join(', ')),
      'session.lua': SESSION,
      'features/steps.spec': 'define enter:\n  visit /:\n',
      'features/a.spec': "use steps\r\ndo enter\r\n      text '😀 é' exsts\r\n",
    });
    const env = {
      HOME: folder,
      XDG_STATE_HOME: folder,
      XDG_DATA_HOME: folder,
      XDG_CACHE_HOME: folder,
    };
    const { stdout } = expectExit(
      await start(nvim, ['--headless', '-u', 'init.lua', '-l', 'session.lua'], { cwd: folder, env })
        .ended,
      0,
    );
    const seen = JSON.parse(stdout);
    seen.should.deep.include({ marked: 'exsts', offered: ['enter'], colour: 'function' });
    seen.help.should.include('define enter:');
    read('features/a.spec').should.equal("use steps\r\ndo arrive\r\ntext '😀 é' exists\r\n");
    read('features/steps.spec').should.equal('define arrive:\n  visit /:\n');
  });
});
