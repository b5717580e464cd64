//! Figures: views set side by side, and written as SVG, PDF or TikZ.
//!
//! `layout` places the views. `colour` or `mono` turns the shapes of each into a [`Drawing`], which has nothing left to
//! decide. The three writers only spell that drawing out, so their geometry is the same.

mod colour;
mod dashes;
mod drawing;
mod hatching;
mod knockout;
mod layout;
mod mono;
mod options;
#[cfg(not(target_arch = "wasm32"))]
mod pdf;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;

pub use drawing::{Drawing, DrawnView, Medium, Style};
pub use layout::{Layout, PlacedView, TitledView};
pub use options::{FigureFormat, FigureOptions};

#[cfg(not(target_arch = "wasm32"))]
impl crate::Scene {
    /// Runs the scene, and draws its views as the contents of a file.
    ///
    /// ```
    /// use proxlab::{FigureFormat, FigureOptions, Scene};
    ///
    /// let mut options = FigureOptions::default();
    /// options.width = Some("7cm".into());
    /// options.mono = true;
    /// let pdf = Scene::new("minimize x^2 + y^2 subject to x + y >= 1").plot(FigureFormat::Pdf, &options)?;
    /// assert!(pdf.starts_with(b"%PDF"));
    /// # Ok::<(), proxlab::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the scene or an option is refused.
    pub fn plot(&self, format: FigureFormat, options: &FigureOptions) -> Result<Vec<u8>, crate::Error> {
        let mut scene = self.clone();
        // The step is set before the window is framed, since a window may follow it.
        scene.view.step =
            options.step.unwrap_or(if scene.view == Default::default() { usize::MAX } else { scene.view.step });
        // A wrong option is refused before a long run, and not after it.
        options.style(format).and(options.applied_to(scene.view.clone()))?;
        let mut stage = super::Stage::new(scene)?;
        self.check_paths(&stage.run)?;
        stage.work(&mut || true);
        let drawing = stage.drawing(format, options, &mut || true)?;
        match format {
            FigureFormat::Svg => Ok(drawing.to_svg().into()),
            FigureFormat::Pdf => drawing.to_pdf(),
            FigureFormat::Tikz => drawing.to_tikz().map(String::into),
        }
    }
}
