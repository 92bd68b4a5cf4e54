//! How a cut list is written in JSON.

use serde::{Serialize, Serializer};

use super::solution_parts::ListedSolution;
use crate::divide::cut_list::{ANGLE_DECIMALS, kind_name, rounded};

impl Serialize for ListedSolution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Record {
            part: usize,
            length: f64,
            mitre_start: f64,
            mitre_end: f64,
            #[serde(skip_serializing_if = "Option::is_none")]
            left_edge: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            right_edge: Option<f64>,
            #[serde(skip_serializing_if = "Option::is_none")]
            twist: Option<f64>,
            kind: String,
            count: usize,
        }
        let length = |length| rounded(length, self.list.decimals);
        let angle = |angle| rounded(angle, ANGLE_DECIMALS);
        let parts = self.list.parts.iter().zip(&self.counts);
        serializer.collect_seq(parts.map(|(part, &count)| Record {
            part: part.number,
            length: length(part.length),
            mitre_start: angle(part.mitre_start),
            mitre_end: angle(part.mitre_end),
            left_edge: part.edges.map(|[left, _]| length(left)),
            right_edge: part.edges.map(|[_, right]| length(right)),
            twist: part.twist.map(angle),
            kind: kind_name(part.kind),
            count,
        }))
    }
}
