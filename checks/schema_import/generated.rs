//! Random schemas, with Ajv as the judge.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::Value;

use crate::generate;
use crate::harness::batch::Batch;
use crate::harness::property::seeds;
use crate::trial::{Share, ajv_verdicts, assert_clean, converted, findings, import};

const INSTANCES: usize = 250;
const SCHEMAS_AT_ONCE: usize = 200;

#[test]
fn what_ajv_accepts_is_never_refused_and_what_is_missed_has_a_warning() {
    let mut rng = Rng::with_seed(0);
    let mut distinct = BTreeMap::new();
    while distinct.len() < INSTANCES {
        let instance = generate::instance(&mut rng, 1 + distinct.len() % 3);
        distinct.insert(instance.to_string(), instance);
    }
    let instances: Vec<Value> = distinct.into_values().collect();
    let batch = Batch::of("motly", instances.iter().map(converted));

    let (mut valid, mut invalid, mut faults) = (0, Share::default(), Vec::new());
    let seeds = Vec::from_iter(seeds(400));
    for seeds in seeds.chunks(SCHEMAS_AT_ONCE) {
        let schemas = Vec::from_iter(seeds.iter().map(|&seed| generate::schema(seed)));
        let imported = Vec::from_iter(schemas.iter().map(import));
        assert_clean(&imported);
        for (index, verdicts) in ajv_verdicts(&schemas, &instances).into_iter().enumerate() {
            let found = findings(&imported[index], &batch);
            let mut fault = None;
            for ((instance, is_valid), found) in instances.iter().zip(verdicts).zip(found) {
                if is_valid {
                    valid += 1;
                } else {
                    invalid.count(!found.is_empty());
                }
                match found.first() {
                    Some(it) if is_valid => {
                        fault = Some(format!("refuses {instance}: {}", it.message))
                    }
                    None if !is_valid && imported[index].warnings.is_empty() => {
                        fault = Some(format!("misses {instance} without a warning"));
                    }
                    _ => {}
                }
            }
            let (seed, schema) = (seeds[index], &schemas[index]);
            faults.extend(fault.map(|fault| format!("MOTLY_SEED={seed} {fault}\n{schema}")));
        }
    }
    println!(
        "{} generated schemas: {valid} valid pairs; invalid ones caught: {invalid}",
        seeds.len()
    );
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    // In a shortened run, chance decides the shares.
    if seeds.len() >= SCHEMAS_AT_ONCE {
        assert!(valid * 10 > invalid.all && invalid.percent() > 50.0);
    }
}
