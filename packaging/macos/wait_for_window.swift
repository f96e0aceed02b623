// Succeeds once the given process shows a window. Titles would need permission to record the screen.
import CoreGraphics
import Foundation

let owner = Int(CommandLine.arguments[1])
for _ in 1...120 {
    let windows = CGWindowListCopyWindowInfo(.optionOnScreenOnly, kCGNullWindowID) as? [[String: Any]] ?? []
    for window in windows {
        if (window[kCGWindowOwnerPID as String] as? Int) == owner && (window[kCGWindowLayer as String] as? Int) == 0 {
            exit(0)
        }
    }
    sleep(1)
}
print("The window did not open.")
exit(1)
