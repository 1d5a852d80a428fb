use super::convert::item_records;
use super::{between, finite};
use crate::boundary::Caller;
use crate::session::Session;
use marquetry_model::Layout;
use marquetry_sdk::abi::Handle;
use marquetry_sdk::{Error, Pick, Result, Turn};
use marquetry_services::{self as services, Decoded, DecoderSettings, Evaluation, Item, Judge, Nest, PlacementRule};
use rand::RngExt;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Weak};
use std::time::Instant;

/// What a plugin holds. Each thread that works for it has a decoder, and so a cache, of its own.
pub(crate) struct Decoder {
    recipe: Arc<Recipe>,
    reevaluation: f64,
    best: Option<Decoded>,
}

#[derive(Clone, Copy)]
struct Recipe {
    detail: f64,
    settings: DecoderSettings,
}

type Shared<T> = Rc<RefCell<T>>;

thread_local! {
    /// Each lasts while a plugin holds its recipe.
    static DECODERS: RefCell<Vec<(Weak<Recipe>, Shared<services::Decoder>)>> = const { RefCell::new(Vec::new()) };
}

fn with_own<T>(
    session: &Session,
    recipe: &Arc<Recipe>,
    work: impl FnOnce(&mut services::Decoder) -> Result<T>,
) -> Result<T> {
    let workspace = session.workspace()?;
    let decoder = DECODERS.with_borrow_mut(|decoders| {
        decoders.retain(|(recipe, _)| recipe.strong_count() > 0);
        let known = decoders.iter().find(|(known, _)| known.as_ptr() == Arc::as_ptr(recipe));
        known.map(|(_, decoder)| decoder.clone()).unwrap_or_else(|| {
            let start = Nest::new(workspace, recipe.detail, session.context.locked.get().unwrap_or(&Layout::default()));
            let decoder = Rc::new(RefCell::new(services::Decoder::new(start, recipe.settings)));
            decoders.push((Arc::downgrade(recipe), decoder.clone()));
            decoder
        })
    });
    work(&mut *decoder.try_borrow_mut().map_err(|_| Error::new("the decoder is at work already"))?)
}

/// The step's criteria and the constraints, on one thread.
struct Panel<'a> {
    session: &'a Rc<Session>,
    deadline: Option<Instant>,
}

impl Panel<'_> {
    fn ask<T>(
        &self,
        nest: &Shared<Nest>,
        candidates: &[Item],
        question: impl FnOnce(Handle, Vec<marquetry_sdk::Placement>) -> Result<T>,
    ) -> Result<T> {
        // While it is borrowed, no plugin can change it.
        let (held, lent) = (nest.borrow(), self.session.objects.lend(nest.clone())?);
        question(lent.handle, item_records(held.problem(), candidates))
    }
}

impl Judge for Panel<'_> {
    type Error = Error;

    fn choose(&mut self, nest: &Shared<Nest>, candidates: &[Item]) -> Result<Option<usize>> {
        self.ask(nest, candidates, |nest, candidates| self.session.choose(nest, candidates, true))
    }

    fn draw(&mut self, nest: &Shared<Nest>, candidates: &[Item], lot: u64) -> Result<Option<usize>> {
        let tied = self.ask(nest, candidates, |nest, candidates| self.session.tied_for_best(nest, candidates))?;
        Ok(lot.checked_rem(tied.len() as u64).map(|drawn| tied[drawn as usize]))
    }

    fn allowed(&mut self, nest: &Shared<Nest>, candidates: &[Item]) -> Result<Vec<usize>> {
        self.ask(nest, candidates, |nest, candidates| self.session.unvetoed_indices(nest, candidates))
    }

    fn has_time(&mut self) -> bool {
        !self.session.context.is_out_of_time() && self.deadline.is_none_or(|deadline| Instant::now() < deadline)
    }
}

pub fn new_decoder(caller: &Caller, detail: f64) -> Result<Handle> {
    let settings = DecoderSettings { by_name: super::run::has_vetoes(caller)?, ..DecoderSettings::default() };
    let recipe = Arc::new(Recipe { detail: between("the detail", detail, 0.0, 1.0)?, settings });
    caller.session.objects.add(Decoder { recipe, reevaluation: 0.0, best: None })
}

fn change_settings(
    caller: &Caller,
    decoder: Handle,
    change: impl FnOnce(&mut DecoderSettings) -> Result<()>,
) -> Result<()> {
    caller.session.objects.change(decoder, |decoder: &mut Decoder| {
        let mut recipe = *decoder.recipe;
        change(&mut recipe.settings)?;
        (decoder.recipe, decoder.best) = (Arc::new(recipe), None);
        Ok(())
    })
}

pub fn tune(caller: &Caller, decoder: Handle, name: &str, value: f64) -> Result<()> {
    match name {
        "cache" => change_settings(caller, decoder, |settings| {
            between("`cache`", value, 0.0, 1e5)
                .map(|megabytes| settings.cache_bytes = (megabytes * 1_048_576.0) as usize)
        }),
        "reevaluation" => caller.session.objects.change(decoder, |decoder: &mut Decoder| {
            between("`reevaluation`", value, 0.0, 1.0).map(|chance| decoder.reevaluation = chance)
        }),
        _ => Err(Error::new(format_args!("`{name}` is not one of: cache, reevaluation"))),
    }
}

fn one_of<T: Copy>(word: &str, choices: &[(&str, T)]) -> Result<T> {
    choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1).ok_or_else(|| {
        let words: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        Error::new(format_args!("`{word}` is not one of: {}", words.join(", ")))
    })
}

pub fn select(caller: &Caller, decoder: Handle, name: &str, word: &str) -> Result<()> {
    use {Evaluation::*, PlacementRule::Anywhere, PlacementRule::HullRows};
    let placements = [
        ("anywhere", Anywhere),
        ("rows", PlacementRule::Rows),
        ("hull-rows", HullRows),
        ("cluster", PlacementRule::Cluster),
    ];
    let evaluations = [("length", Length), ("utilisation", Utilisation), ("rows", Rows), ("objective", Objective)];
    change_settings(caller, decoder, |settings| {
        match name {
            "placement" => settings.placement = one_of(word, &placements)?,
            "positions" => settings.vertices_only = one_of(word, &[("exact", false), ("vertices", true)])?,
            "evaluation" => settings.evaluation = one_of(word, &evaluations)?,
            _ => return Err(Error::new(format_args!("`{name}` is not one of: placement, positions, evaluation"))),
        }
        Ok(())
    })
}

/// By part, the copies that are not locked.
fn open_copies(caller: &Caller) -> Vec<usize> {
    let locked = caller.session.context.locked.get().unwrap_or(&Layout::default()).placed_counts(caller.job());
    caller
        .job()
        .parts
        .iter()
        .zip(locked)
        .map(|(part, locked)| u64::from(part.quantity).saturating_sub(locked) as usize)
        .collect()
}

pub fn picks(caller: &Caller, decoder: Handle) -> Result<Vec<Pick>> {
    caller.session.objects.get::<Decoder>(decoder)?;
    let (facts, copies) = (&caller.session.problem()?.parts, open_copies(caller));
    let mut parts: Vec<usize> = (0..facts.len()).collect();
    parts.sort_by(|&a, &b| facts[b].size.total_cmp(&facts[a].size));
    let of_part = |part: usize| std::iter::repeat_n(Pick { part, turn: Turn::default(), free: true }, copies[part]);
    Ok(parts.into_iter().flat_map(of_part).collect())
}

fn checked_order(caller: &Caller, picks: &[Pick], mut copies: Vec<usize>) -> Result<Vec<services::Pick>> {
    let checked = |&Pick { part, turn, free }: &Pick| {
        finite([turn.rotation])?;
        copies[part] = copies[caller.part(part)?].checked_sub(1).ok_or_else(|| {
            Error::new(format_args!(
                "the order has more copies of part \"{}\" than are left to place",
                caller.job().parts[part].id
            ))
        })?;
        Ok(services::Pick { part, turn: (!free).then_some((turn.rotation, turn.mirror)) })
    };
    picks.iter().map(checked).collect()
}

/// Each thread takes a fixed share of the orders, so that a run repeats. With a `bar`, losers are given up.
fn decode_all(
    caller: &Caller,
    handle: Handle,
    picks: &[Pick],
    count: usize,
    bar: Option<f64>,
    may_redraw: bool,
) -> Result<Vec<Option<Decoded>>> {
    const MOST_ORDERS: usize = 1 << 20;
    if count > MOST_ORDERS || !picks.len().is_multiple_of(count) {
        return Err(Error::new(format_args!(
            "{} picks do not make {} orders of one length",
            picks.len(),
            count.cast_signed()
        )));
    }
    let (session, frame) = (&caller.session, caller.session.frame()?);
    let (recipe, reevaluation) =
        session.objects.read(handle, |decoder: &Decoder| Ok((decoder.recipe.clone(), decoder.reevaluation)))?;
    let redraws = may_redraw && recipe.settings.placement != PlacementRule::Anywhere;
    let (length, copies) = (picks.len() / count.max(1), open_copies(caller));
    let task = |index: usize| {
        let mut random = session.random.borrow_mut();
        let afresh = (redraws && random.random_bool(reevaluation)).then(|| random.random::<u64>());
        Ok((checked_order(caller, &picks[index * length..][..length], copies.clone())?, afresh))
    };
    let tasks = (0..count).map(task).collect::<Result<Vec<_>>>()?;
    // The first layout of a run may take longer than its step.
    let has_layout = frame.records(|records| records.best.is_some());
    let deadline = frame.outward().filter_map(|frame| frame.allowance.deadline).min().filter(|_| has_layout);

    let share = |session: &Rc<Session>, thread: usize, threads: usize| {
        with_own(session, &recipe, |decoder| {
            let (mut panel, mut lowest) = (Panel { session, deadline }, bar.unwrap_or(f64::INFINITY));
            let decode = |(order, afresh): &(Vec<_>, _)| {
                let decoded = decoder.decode(order, lowest, *afresh, &mut panel)?;
                lowest = decoded.iter().filter(|_| bar.is_some()).fold(lowest, |lowest, new| lowest.min(new.cost));
                Ok(decoded)
            };
            tasks.iter().skip(thread).step_by(threads).map(decode).collect::<Result<Vec<_>>>()
        })
    };
    let shares = if count > 1 { session.on_idle_threads(share)? } else { vec![share(session, 0, 1)] };
    let mut shares = shares.into_iter().map(|share| share.map(Vec::into_iter)).collect::<Result<Vec<_>>>()?;
    let threads = shares.len();
    let all: Vec<_> = (0..count).map(|index| shares[index % threads].next().flatten()).collect();

    session.objects.change(handle, |decoder: &mut Decoder| {
        let objective = caller.job().objective();
        let better = |old: &'_ Decoded, new: &Decoded| new.figures.beats(&old.figures, objective);
        let best = all.iter().flatten().reduce(|old, new| if better(old, new) { new } else { old });
        if let Some(best) = best.filter(|best| decoder.best.as_ref().is_none_or(|old| better(old, best))) {
            decoder.best = Some(best.clone());
        }
        Ok(())
    })?;
    Ok(all)
}

fn costs_of(all: Vec<Option<Decoded>>) -> Vec<f64> {
    all.into_iter().map(|decoded| decoded.map_or(f64::INFINITY, |decoded| decoded.cost)).collect()
}

pub fn decode(caller: &Caller, decoder: Handle, order: &[Pick]) -> Result<Handle> {
    let decoded = decode_all(caller, decoder, order, 1, None, false)?.pop().flatten();
    caller.session.objects.add(decoded.map(|decoded| decoded.layout).unwrap_or_default())
}

pub fn cost(caller: &Caller, decoder: Handle, order: &[Pick]) -> Result<f64> {
    Ok(costs(caller, decoder, order, 1)?[0])
}

pub fn costs(caller: &Caller, decoder: Handle, orders: &[Pick], count: usize) -> Result<Vec<f64>> {
    decode_all(caller, decoder, orders, count, None, true).map(costs_of)
}

pub fn winning_costs(caller: &Caller, decoder: Handle, orders: &[Pick], count: usize, bar: f64) -> Result<Vec<f64>> {
    between("the bar", bar, f64::NEG_INFINITY, f64::INFINITY)?;
    decode_all(caller, decoder, orders, count, Some(bar), true).map(costs_of)
}

pub fn rate(caller: &Caller, decoder: Handle, layout: Handle) -> Result<f64> {
    let recipe = caller.session.objects.read(decoder, |decoder: &Decoder| Ok(decoder.recipe.clone()))?;
    let layout = caller.session.objects.read(layout, |layout: &Layout| Ok(layout.clone()))?;
    with_own(&caller.session, &recipe, |decoder| Ok(decoder.rate(layout).cost))
}

pub fn take_best(caller: &Caller, decoder: Handle) -> Result<Option<Handle>> {
    let best = caller.session.objects.change(decoder, |decoder: &mut Decoder| Ok(decoder.best.take()))?;
    best.map(|best| caller.session.objects.add(best.layout)).transpose()
}
