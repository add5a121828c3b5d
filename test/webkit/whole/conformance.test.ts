import { checkConformance } from '../conformance';

checkConformance('passes the conformance suite', ['']);
