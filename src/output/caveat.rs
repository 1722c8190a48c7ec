//! Telling the user when the limit model is no guide to a real table.

use linprobe_model::{LimitModel, Shape};

use super::{note, number::counted};

/// The limit model of a real table, with a note where it is a poor guide or there is none.
pub fn model_beside(shape: Shape, consequence_of_none: &str) -> Option<LimitModel> {
    let model = LimitModel::for_shape(shape);
    match &model {
        Err(_) if shape.free_slots() == 0 => {
            note(&format!("the limit model needs a load below 1, so {consequence_of_none}"));
        }
        Err(error) => note(&format!("{error}, so {consequence_of_none}")),
        Ok(_) if !LimitModel::suits(shape) => {
            let free = counted(shape.free_slots(), "free slot");
            note(&format!("with only {free}, the limit model overstates this table's costs"));
        }
        Ok(_) => {}
    }
    model.ok()
}
