import 'element-plus/dist/index.css';
import ElementPlus from 'element-plus';
import { createApp, reactive } from 'vue/dist/vue.esm-bundler.js';
import { FRUITS, ROOMS, labelsIn, main, report } from './shared/page';

const form = reactive({
  fruit: 'Apple',
  basket: ['Apple'],
  room: '',
  volume: 20,
  alerts: false,
  price: 5,
});
createApp({
  data: () => ({ form, FRUITS, rooms: ROOMS.map((label) => ({ label, value: label })) }),
  template: `<el-form>
    <el-form-item label="Fruit"><el-select v-model="form.fruit"><el-option v-for="f in FRUITS" :value="f" /></el-select></el-form-item>
    <el-form-item label="Basket"><el-select v-model="form.basket" multiple><el-option v-for="f in FRUITS" :value="f" /></el-select></el-form-item>
    <el-form-item label="Room"><el-select-v2 v-model="form.room" :options="rooms" /></el-form-item>
    <el-form-item label="Price"><el-input-number v-model="form.price" /></el-form-item>
    <el-form-item label="Volume"><el-slider v-model="form.volume" /></el-form-item>
    <el-form-item label="Alerts"><el-switch v-model="form.alerts" /></el-form-item>
  </el-form>`,
})
  .use(ElementPlus)
  .mount(main);
function put(key, value) {
  form[key] = key === 'basket' ? labelsIn(value) : value;
  // Its number input shows what was typed for as long as it has the focus.
  if (key === 'price') setTimeout(() => document.activeElement.dispatchEvent(new Event('blur')));
}
report(() => ({ ...form, basket: form.basket.toSorted().join() }), put);
