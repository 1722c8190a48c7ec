//! Converts a schema to and from the form that a manifest stores.

use linprobe_columns::Schema;
use linprobe_dataset::internal::Schema as Stored;
use linprobe_reports::{Failure, Fault};

use crate::path_or_url::PathOrUrl;

pub fn read(stored: Option<&Stored>, location: &PathOrUrl) -> Result<Option<Schema>, Failure> {
    let parse = |stored: &Stored| {
        let columns =
            serde_json::from_value(stored.columns.clone().into()).map_err(|it| it.to_string())?;
        Schema::new(columns, &stored.key, stored.built_with)
    };
    stored.map(parse).transpose().map_err(|cause| {
        Failure::new(
            Fault::Damage,
            format!("the schema of {location} is damaged, or needs a newer linprobe: {cause}"),
        )
    })
}

#[cfg(feature = "parquet")]
pub fn stored(schema: &Schema) -> Stored {
    let columns = schema.columns().iter().map(|column| serde_json::json!(column)).collect();
    Stored {
        key: schema.key_names(),
        columns,
        built_with: schema.built_with(),
        avro: schema.to_avro(),
    }
}
