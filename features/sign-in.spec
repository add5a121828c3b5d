require users/carol Carol
tags desktop-only

visit /tasks:
  -- Strangers are sent to sign in.
  url contains '/sign-in'
  query form:
    fill field 'Name' Carol.name
    fill field 'Password' 'not the one'
    click button 'Sign in'
  text 'That did not match' exists

visit /sign-in:
  query form:
    fill field 'Name' Carol.name
    fill field 'Password' Carol.password
    press key 'Enter'
  query header:
    text 'Signed in as Carol' exists
    selector 'a[href="/chat"]' isVisible
