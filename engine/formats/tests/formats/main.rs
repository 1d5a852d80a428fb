mod cut_lists;
mod dxf;
mod exports;
mod jobs;
mod pipelines;
mod schemas;
mod support;
mod svg;
