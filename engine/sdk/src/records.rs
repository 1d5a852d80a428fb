//! The plain structs that cross the boundary by value.
//!
//! They carry no size, so a released one never changes; a test holds each to its bytes. A record grows by getting a
//! successor under a new name, with new functions at the end of the service tables. The old functions stay.

/// Calls `$callback!` with every record, for code that derives bindings from them.
#[doc(hidden)]
#[macro_export]
macro_rules! for_each_record {
    ($callback:ident) => {
        $callback! {
            /// A position in the job's units; y points up.
            struct Point {
                x: f64,
                y: f64,
            }

            /// An axis-aligned rectangle.
            struct Bounds {
                left: f64,
                bottom: f64,
                right: f64,
                top: f64,
            }

            /// Where a part lies: its drawing is mirrored (x negated), turned, then moved by (x, y).
            struct Pose {
                x: f64,
                y: f64,
                /// Degrees, counter-clockwise.
                rotation: f64,
                mirror: bool,
            }

            /// An orientation.
            struct Turn {
                /// Degrees, counter-clockwise.
                rotation: f64,
                mirror: bool,
            }

            /// The rotations from `start` counter-clockwise over `sweep` degrees.
            struct TurnRange {
                start: f64,
                /// 0 for a single angle, 360 for all.
                sweep: f64,
                mirror: bool,
            }

            /// A part of the job.
            struct Part {
                index: usize,
                quantity: usize,
                /// The first part with the same shape and the same rules: the two can trade places.
                twin: usize,
                area: f64,
                hull_area: f64,
                value: f64,
                /// As drawn.
                bounds: Bounds,
            }

            /// A stock of the job.
            struct Stock {
                index: usize,
                /// For unlimited stock, as many as there are copies of parts.
                quantity: usize,
                /// Infinite for a roll, unless the job states one.
                cost: f64,
                /// Infinite for a roll.
                area: f64,
                /// A roll's `right` is infinite.
                bounds: Bounds,
                /// The distance by which a layout on it may be off.
                tolerance: f64,
                is_roll: bool,
                /// A roll or an axis-aligned rectangle, without holes.
                is_plain: bool,
            }

            /// A part at a pose on a sheet: one that is placed, or a candidate.
            struct Placement {
                part: usize,
                sheet: usize,
                pose: Pose,
                /// Of the true shape, where it lies.
                bounds: Bounds,
                locked: bool,
            }

            /// One copy of a part in an order.
            struct Pick {
                part: usize,
                turn: Turn,
                /// The criteria choose the orientation. They also do where the part has no room in `turn`.
                free: bool,
            }

            /// One piece of stock in a layout, a nest or an overlap.
            struct Sheet {
                stock: usize,
                copies: usize,
                /// The x at which the used length ends: one margin past the last part.
                end: f64,
                /// The area of the parts on it.
                filled: f64,
            }

            /// A straight cut, along the middle of the kerf.
            struct Cut {
                from: Point,
                to: Point,
                /// The depth in the tree of cuts: 0 for an edge trim.
                stage: usize,
                /// The index of the earlier cut that freed the piece, or -1.
                parent: i64,
            }

            /// Two items that overlap.
            struct Contact {
                first: usize,
                /// Equal to `first` for an item that lies where its stock does not allow it.
                second: usize,
                /// How far `first` has to move to be clear.
                depth: f64,
                /// The unit vector along which it has to move.
                direction: Point,
                weight: f64,
            }

            /// What a layout achieves.
            struct Figures {
                /// The parts' area over the material used, from 0 to 1.
                utilisation: f64,
                /// The used length of the roll, or of the sheet with the largest offcut.
                length: f64,
                cost: f64,
                value: f64,
                /// The largest area that one sheet has left to the right of its used length.
                offcut: f64,
                /// The area of the parts that are not placed.
                missing_area: f64,
                /// One number for the job's objective, lower being better, that moves by about 0.01 for one point of
                /// utilisation.
                score: f64,
                sheets: usize,
                placed: usize,
                unplaced: usize,
            }
        }
    };
}

macro_rules! define_records {
    ($($(#[$doc:meta])* struct $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        #[repr(C)]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $type,)*
        }

        impl crate::abi::Plain for $name {}
    )*};
}

for_each_record!(define_records);

impl Bounds {
    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.top - self.bottom
    }

    pub fn centre(self) -> Point {
        Point { x: self.left.midpoint(self.right), y: self.bottom.midpoint(self.top) }
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            left: self.left.min(other.left),
            bottom: self.bottom.min(other.bottom),
            right: self.right.max(other.right),
            top: self.top.max(other.top),
        }
    }
}

impl Pose {
    pub fn turn(self) -> Turn {
        Turn { rotation: self.rotation, mirror: self.mirror }
    }

    /// Where a point of the part's drawing lands.
    pub fn apply(self, point: Point) -> Point {
        let (sine, cosine) = match self.rotation.rem_euclid(360.0) {
            90.0 => (1.0, 0.0),
            180.0 => (0.0, -1.0),
            270.0 => (-1.0, 0.0),
            other => other.to_radians().sin_cos(),
        };
        let x = if self.mirror { -point.x } else { point.x };
        Point { x: x * cosine - point.y * sine + self.x, y: x * sine + point.y * cosine + self.y }
    }
}

impl Turn {
    pub fn at(self, x: f64, y: f64) -> Pose {
        Pose { x, y, rotation: self.rotation, mirror: self.mirror }
    }
}
