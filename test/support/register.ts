import { should } from 'chai';

should();
