// The password manager's leak warning takes the input after a weak test login.
export const CHROMIUM_PREFERENCES = {
  credentials_enable_service: false,
  profile: { password_manager_enabled: false, password_manager_leak_detection: false },
  autofill: { profile_enabled: false, credit_card_enabled: false },
  // A viewer or a print preview would take the page's place, and has nothing that a test can read.
  plugins: { always_open_pdf_externally: true },
  printing: { enabled: false },
};
