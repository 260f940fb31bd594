//! `dyncluster.h`, declaration for declaration. `bindings/check` compares the two.
#![allow(non_camel_case_types)]

use std::ffi::{c_char, c_void};

pub type dc_status = i32;

pub const DC_OK: i32 = 0;
pub const DC_ERR_INVALID_ARGUMENT: i32 = 1;
pub const DC_ERR_DUPLICATE_ID: i32 = 2;
pub const DC_ERR_UNKNOWN_ID: i32 = 3;
pub const DC_ERR_BUFFER_TOO_SMALL: i32 = 4;
pub const DC_ERR_OUT_OF_MEMORY: i32 = 5;
pub const DC_ERR_INFEASIBLE: i32 = 6;
pub const DC_ERR_LIMIT: i32 = 7;
pub const DC_ERR_CALLBACK: i32 = 8;
pub const DC_ERR_BAD_SNAPSHOT: i32 = 9;
pub const DC_ERR_INTERNAL: i32 = 10;
pub const DC_ERR_CANCELLED: i32 = 11;
pub const DC_ERR_BUSY: i32 = 12;
pub const DC_ERR_UNSUPPORTED: i32 = 13;

pub const DC_MAX_DIMENSION: i32 = 65536;
pub const DC_MAX_K: i32 = 16777216;
pub const DC_MAX_COUNT: i32 = 1073741824;
pub const DC_MAX_MATRIX_ENTRIES: i32 = 1073741824;

pub const DC_K_CENTER: i32 = 1;
pub const DC_K_MEDIAN: i32 = 2;
pub const DC_FACILITY_LOCATION: i32 = 3;

pub const DC_CERTIFIED: i32 = 0;
pub const DC_COMPETITIVE: i32 = 1;
pub const DC_HYBRID: i32 = 2;

pub const DC_EUCLIDEAN: i32 = 0;
pub const DC_MANHATTAN: i32 = 1;
pub const DC_CHEBYSHEV: i32 = 2;
pub const DC_HAVERSINE: i32 = 3;
pub const DC_ANGULAR: i32 = 4;
pub const DC_MATRIX: i32 = 5;
pub const DC_CALLBACK: i32 = 6;
pub const DC_SQUARED_EUCLIDEAN: i32 = 7;
pub const DC_COSINE: i32 = 8;

pub const DC_SITES_SEEN: i32 = 0;
pub const DC_SITES_LIVE: i32 = 1;
pub const DC_SITES_DECLARED: i32 = 2;

pub const DC_PROOF_NONE: i32 = 0;
pub const DC_PROOF_EXACT: i32 = 1;
pub const DC_PROOF_ESTIMATED: i32 = 2;

pub type dc_distance_fn = Option<
    unsafe extern "C" fn(
        point: *const f64,
        site: *const f64,
        dimension: usize,
        user: *mut c_void,
    ) -> f64,
>;
pub type dc_progress_fn = Option<unsafe extern "C" fn(work: u64, user: *mut c_void) -> i32>;

#[repr(C)]
pub struct dc_engine([u8; 0]);

#[repr(C)]
pub struct dc_history([u8; 0]);

#[repr(C)]
#[derive(Clone, Copy)]
pub struct dc_options {
    pub size: u32,
    pub objective: i32,
    pub strategy: i32,
    pub metric: i32,
    pub sites: i32,
    pub dimension: u32,
    pub k: u32,
    pub proof_limit: u32,
    pub beta: f64,
    pub epsilon: f64,
    pub opening_cost: f64,
    pub seed: u64,
    pub matrix: *const f64,
    pub matrix_rows: usize,
    pub matrix_columns: usize,
    pub distance: dc_distance_fn,
    pub user: *mut c_void,
    pub move_cost: f64,
    pub penalty: f64,
    pub radius: f64,
    pub outliers: u64,
}

#[repr(C)]
#[derive(Default)]
pub struct dc_stats {
    pub proof: i32,
    pub reserved: u32,
    pub points: u64,
    pub sites: u64,
    pub centers: u64,
    pub steps: u64,
    pub recourse: u64,
    pub cost: f64,
    pub lower_bound: f64,
    pub guarantee: f64,
    pub fractional_recourse: f64,
    pub unserved: u64,
}

#[repr(C)]
#[derive(Default)]
pub struct dc_offline {
    pub exact: i32,
    pub reserved: u32,
    pub steps: u64,
    pub work: u64,
    pub recourse: f64,
}

extern "C" {
    pub fn dc_version() -> *const c_char;
    pub fn dc_status_string(status: dc_status) -> *const c_char;
    pub fn dc_options_init(options: *mut dc_options, size: usize);
    pub fn dc_check_options(
        options: *const dc_options,
        message: *mut c_char,
        capacity: usize,
    ) -> dc_status;

    pub fn dc_create(options: *const dc_options, engine: *mut *mut dc_engine) -> dc_status;
    pub fn dc_destroy(engine: *mut dc_engine);
    pub fn dc_get_options(
        engine: *const dc_engine,
        options: *mut dc_options,
        size: usize,
    ) -> dc_status;
    pub fn dc_last_error(engine: *const dc_engine) -> *const c_char;
    pub fn dc_set_progress(
        engine: *mut dc_engine,
        progress: dc_progress_fn,
        user: *mut c_void,
    ) -> dc_status;
    pub fn dc_set_duration(engine: *mut dc_engine, duration: f64) -> dc_status;
    pub fn dc_extend_matrix(
        engine: *mut dc_engine,
        rows: *const f64,
        row_count: usize,
        columns: *const f64,
        column_count: usize,
    ) -> dc_status;

    pub fn dc_insert(engine: *mut dc_engine, id: u64, position: *const f64) -> dc_status;
    pub fn dc_delete(engine: *mut dc_engine, id: u64) -> dc_status;
    pub fn dc_update(
        engine: *mut dc_engine,
        delete_ids: *const u64,
        delete_count: usize,
        insert_ids: *const u64,
        positions: *const f64,
        weights: *const f64,
        insert_count: usize,
    ) -> dc_status;
    pub fn dc_add_sites(
        engine: *mut dc_engine,
        ids: *const u64,
        positions: *const f64,
        opening_costs: *const f64,
        count: usize,
    ) -> dc_status;
    pub fn dc_remove_sites(engine: *mut dc_engine, ids: *const u64, count: usize) -> dc_status;
    pub fn dc_pin_site(engine: *mut dc_engine, id: u64, pinned: i32) -> dc_status;
    pub fn dc_start(
        engine: *mut dc_engine,
        center_ids: *const u64,
        center_positions: *const f64,
        center_count: usize,
        insert_ids: *const u64,
        positions: *const f64,
        weights: *const f64,
        insert_count: usize,
    ) -> dc_status;
    pub fn dc_reconfigure(engine: *mut dc_engine, k: u32, beta: f64, move_cost: f64) -> dc_status;

    pub fn dc_centers(
        engine: *const dc_engine,
        labels: *mut u64,
        positions: *mut f64,
        capacity: usize,
        count: *mut usize,
    ) -> dc_status;
    pub fn dc_center_origin(engine: *const dc_engine, label: u64, id: *mut u64) -> dc_status;
    pub fn dc_opened(
        engine: *const dc_engine,
        labels: *mut u64,
        capacity: usize,
        count: *mut usize,
    ) -> dc_status;
    pub fn dc_closed(
        engine: *const dc_engine,
        labels: *mut u64,
        capacity: usize,
        count: *mut usize,
    ) -> dc_status;
    pub fn dc_assign(
        engine: *const dc_engine,
        positions: *const f64,
        count: usize,
        labels: *mut u64,
        distances: *mut f64,
    ) -> dc_status;
    pub fn dc_check_positions(
        engine: *const dc_engine,
        positions: *const f64,
        count: usize,
        message: *mut c_char,
        capacity: usize,
    ) -> dc_status;
    pub fn dc_assign_rows(
        engine: *const dc_engine,
        rows: *const f64,
        count: usize,
        labels: *mut u64,
        distances: *mut f64,
    ) -> dc_status;
    pub fn dc_check_rows(
        engine: *const dc_engine,
        rows: *const f64,
        count: usize,
        message: *mut c_char,
        capacity: usize,
    ) -> dc_status;
    pub fn dc_recourse(engine: *const dc_engine) -> u64;
    pub fn dc_get_stats(engine: *const dc_engine, stats: *mut dc_stats, size: usize) -> dc_status;

    pub fn dc_center_of(
        engine: *const dc_engine,
        ids: *const u64,
        count: usize,
        labels: *mut u64,
        distances: *mut f64,
    ) -> dc_status;
    pub fn dc_check_ids(
        engine: *const dc_engine,
        ids: *const u64,
        count: usize,
        message: *mut c_char,
        capacity: usize,
    ) -> dc_status;
    pub fn dc_members(
        engine: *const dc_engine,
        label: u64,
        ids: *mut u64,
        capacity: usize,
        count: *mut usize,
    ) -> dc_status;
    pub fn dc_clusters(
        engine: *const dc_engine,
        counts: *mut u64,
        weights: *mut f64,
        costs: *mut f64,
        capacity: usize,
        count: *mut usize,
    ) -> dc_status;
    pub fn dc_track_reassignments(engine: *mut dc_engine, on: i32) -> dc_status;
    pub fn dc_reassigned(
        engine: *const dc_engine,
        ids: *mut u64,
        from: *mut u64,
        to: *mut u64,
        capacity: usize,
        count: *mut usize,
    ) -> dc_status;

    pub fn dc_save(
        engine: *const dc_engine,
        buffer: *mut c_void,
        capacity: usize,
        size: *mut usize,
    ) -> dc_status;
    pub fn dc_load(
        buffer: *const c_void,
        size: usize,
        distance: dc_distance_fn,
        user: *mut c_void,
        engine: *mut *mut dc_engine,
    ) -> dc_status;
    pub fn dc_check_snapshot(
        buffer: *const c_void,
        size: usize,
        distance: dc_distance_fn,
        message: *mut c_char,
        capacity: usize,
    ) -> dc_status;

    pub fn dc_history_create(
        options: *const dc_options,
        history: *mut *mut dc_history,
    ) -> dc_status;
    pub fn dc_history_destroy(history: *mut dc_history);
    pub fn dc_history_last_error(history: *const dc_history) -> *const c_char;
    pub fn dc_history_set_progress(
        history: *mut dc_history,
        progress: dc_progress_fn,
        user: *mut c_void,
    ) -> dc_status;
    pub fn dc_history_update(
        history: *mut dc_history,
        delete_ids: *const u64,
        delete_count: usize,
        insert_ids: *const u64,
        positions: *const f64,
        weights: *const f64,
        insert_count: usize,
    ) -> dc_status;
    pub fn dc_history_add_sites(
        history: *mut dc_history,
        ids: *const u64,
        positions: *const f64,
        opening_costs: *const f64,
        count: usize,
    ) -> dc_status;
    pub fn dc_history_remove_sites(
        history: *mut dc_history,
        ids: *const u64,
        count: usize,
    ) -> dc_status;
    pub fn dc_history_solve(
        history: *mut dc_history,
        beta: f64,
        work_limit: u64,
        result: *mut dc_offline,
        size: usize,
    ) -> dc_status;
    pub fn dc_history_trace(
        history: *const dc_history,
        optima: *mut f64,
        recourse: *mut f64,
        capacity: usize,
        count: *mut usize,
    ) -> dc_status;
}
