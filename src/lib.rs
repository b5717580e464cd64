mod formula;
mod text;
