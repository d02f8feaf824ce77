// Takes the same arguments, and prints the same, as the C firmware of the library's export tests.
mod lut;

#[cfg(has_modes)]
use lut::select as pick;

#[cfg(not(has_modes))]
fn pick(temperature: i32, _mode: u8) -> Option<&'static lut::Waveform> {
    lut::select(temperature)
}

fn send(command: u8, data: &[u8]) -> Result<(), ()> {
    let bytes: String = data.iter().map(|byte| format!(" {byte:02X}")).collect();
    println!("{command:02X}{bytes}");
    Ok(())
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let mode = arguments[2].parse().unwrap();
    if arguments[1] == "select" {
        for temperature in lut::celsius(-130)..=lut::celsius(130) {
            println!("{}", pick(temperature, mode).map_or(-1, |waveform| i32::from(waveform.slot)));
        }
    } else if let Some(waveform) = pick(lut::celsius(arguments[3].parse().unwrap()), mode) {
        lut::load(send, waveform).unwrap();
    }
}
